"""Take off the words that lead up to a name: a degree and its subject, a role, or an honorific."""

from collections.abc import Sequence

from lodnames.conventions import terms
from lodnames.names.context import ParseContext
from lodnames.names.tokens import Case, Has, Token
from lodnames.text import letters

_LONGEST = 7  # words before the name


def skip_preamble(tokens: list[Token], context: ParseContext) -> list[Token]:
    """Return what follows "M. en C.", "Editado por", "Asesor" or "Prólogo de"."""
    opening = tokens[: min(_LONGEST, len(tokens) - 1)]
    if not opening or is_listed_forename(tokens[0], context):
        return tokens
    for at, token in enumerate(opening):
        if context.lists("CreditWord", token.key) and len(tokens) > at + 2:
            follows_name = any(context.is_known(word.key) for word in tokens[:at])  # Tan Por Ling
            return tokens if follows_name and token.case is not Case.LOWER else tokens[at + 1 :]
        if (
            at
            and context.is_preposition(token)
            and context.lists("ContributionWord", tokens[0].key)
        ):
            return tokens[at + 1 :] if _opens_name(tokens[at + 1], context) else tokens
        if is_degree(tokens[: at + 2], at, context):
            # The subject has at least one word, and ends where the forenames begin.
            starts = range(at + 2, min(at + _LONGEST, len(tokens)))
            start = next((i for i in starts if is_listed_forename(tokens[i], context)), at + 2)
            return tokens[start:] or tokens
    is_role = context.lists("RelatorWord", tokens[0].key.rstrip(":"))
    # Ed. may also shorten a forename, so another must follow it.
    follows = _opens_name(tokens[1], context) or not tokens[0].key.endswith(".")
    return tokens[1:] if is_role and follows and len(tokens) > 2 else tokens


def is_degree(tokens: Sequence[Token], link: int, context: ParseContext) -> bool:
    """Tell whether a degree leads to its subject at this position: Dr. en Derecho."""
    if not 0 < link < len(tokens) - 1 or not context.lists("DegreeLink", tokens[link].key):
        return False
    titles = context.convention.titles
    return all(
        token.part.is_initial
        or (token.key in titles and titles[token.key].element == terms.COURTESY)
        for token in tokens[:link]
    )


def is_listed_forename(token: Token, context: ParseContext) -> bool:
    """Tell a forename that people bear from a common noun that is only spelt like one."""
    return context.is_forename(token.key) and context.is_known(token.key)


def _opens_name(token: Token, context: ParseContext) -> bool:
    return (
        is_listed_forename(token, context) or token.part.is_initial or bool(token.flags & Has.TITLE)
    )


def count_honorific(tokens: Sequence[Token], context: ParseContext) -> int:
    """Count the tokens of an opening "Su Majestad" or "S. M."."""
    if not (tokens and tokens[0].flags & Has.TITLE):
        return 0
    honorifics = {letters(form) for form in context.convention.words("Honorific")}
    lengths = range(min(3, len(tokens) - 1), 1, -1)
    typed = ((n, letters("".join([token.key for token in tokens[:n]]))) for n in lengths)
    return next((n for n, key in typed if key in honorifics), 0)

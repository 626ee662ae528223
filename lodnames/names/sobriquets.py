"""Read an article and an epithet: Diego el Cigala, Francisco de Herrera el Viejo."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import terms
from lodnames.messages import review_flag
from lodnames.names.bynames import add_byname, are_forenames, opens_known_surname
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Name, Title, join_parts
from lodnames.names.particles import group_parts, write_tokens
from lodnames.names.titles import bare_title
from lodnames.names.tokens import Case, Token, join_words


def read_sobriquet(draft: Draft, read_rest: Reader) -> Name:
    """Read a sobriquet after forenames as a byname, and one after surnames as a nickname."""
    tokens, context = draft.tokens, draft.context
    if not draft.is_under_surname and (name := _read_forenames_and_sobriquet(draft)):
        return name
    at = _find_after_surnames(tokens, context)
    if not at or draft.row.surnames:
        return read_rest(draft)
    article, *rest = tokens[at:]
    name = read_rest(replace(draft, tokens=tokens[:at]))
    if epithet := distinguishing_epithet(tokens[at:], context):
        return replace(name, titles=(*name.titles, epithet))
    nickname = write_tokens([replace(article, typed=article.text), *rest], context.convention)
    if article.case is not Case.LOWER:  # It may be a foreign surname: Ana Gil El Amrani.
        whole = read_rest(draft)
        flag = review_flag("MayBeSobriquet", nickname)
        return whole if draft.row.entry else whole.flagged(flag, name, Name(phrase=nickname))
    name = replace(name, nickname=nickname)
    if draft.row.entry:
        return name
    kept = name.with_own_titles(_as_qualifier(tokens[at:], context))
    return name.flagged(review_flag("LeftOut", nickname), kept, Name(phrase=nickname))


def distinguishing_epithet(tokens: Sequence[Token], context: ParseContext) -> Title | None:
    """Read "el Viejo" or "el Mozo", which a heading needs to tell a father from his son."""
    if len(tokens) != 2 or not context.lists("SobriquetArticle", tokens[0].key):
        return None
    is_listed = context.lists("DistinguishingEpithet", tokens[1].key)
    return _as_qualifier(tokens, context) if is_listed else None


def _as_qualifier(tokens: Sequence[Token], context: ParseContext) -> Title:
    epithet = write_tokens(tokens[1:], context.convention) if tokens[2:] else tokens[1].text
    return bare_title(terms.QUALIFIER, join_words([tokens[0].key, epithet], context.convention))


def _read_forenames_and_sobriquet(draft: Draft) -> Name | None:
    """Read "Diego el Cigala" and "Pepe el de la Matrona", but not "Francesc La Roca"."""
    tokens, context, convention = draft.tokens, draft.context, draft.context.convention
    articles = (at for at in range(1, len(tokens) - 1) if _is_article(tokens, at, context))
    if not (at := next(articles, 0)):
        return None
    article, epithet = tokens[at : at + 2]
    is_of = context.is_preposition(epithet) and at + 2 < len(tokens) and len(article.key) > 1
    deliberate = article.case is Case.LOWER or is_of
    if at + 2 < len(tokens) and not is_of:
        return None
    if not deliberate and (len(article.key) == 1 or context.is_common_surname(epithet.key)):
        return None  # an initial, or Ana La Torre
    parts = group_parts(tokens[:at], convention)
    if not ((is_of and at == 1) or are_forenames(parts, context)):
        return None
    name = add_byname(Name(join_parts(parts)), tokens[at:], terms.SOBRIQUET, convention)
    if deliberate or draft.row.entry == "forename":
        return name
    as_surname = Name(name.forenames, tuple(group_parts(tokens[at:], convention)))
    if article.case is Case.CAPITAL:
        return as_surname.flagged(review_flag("MayBeSobriquet", name.byname), name)
    return name.flagged(review_flag("MayBeSurname", name.byname), as_surname)


def _is_article(tokens: Sequence[Token], at: int, context: ParseContext) -> bool:
    """Tell whether this word is an article that belongs to no preposition and no known surname."""
    article = tokens[at].key
    if not context.lists("SobriquetArticle", article):
        return False
    is_linked = tokens[at - 1].key in context.convention.particle_words
    return not (is_linked or opens_known_surname(article, tokens[at + 1].key, context))


def _find_after_surnames(tokens: list[Token], context: ParseContext) -> int:
    """Find where a sobriquet follows the surnames: Juan Martín Díez el Empecinado. Else give 0."""
    for at in range(2, len(tokens) - 1):
        article, is_last = tokens[at], at == len(tokens) - 2
        is_linked = tokens[at - 1].key in context.convention.particle_words
        is_epithet = is_last and not is_linked and distinguishing_epithet(tokens[at:], context)
        is_typed_so = article.case is Case.LOWER or (is_last and len(article.key) > 1)
        if not (is_typed_so and (is_epithet or _is_article(tokens, at, context))):
            continue
        if not are_forenames(group_parts(tokens[:at], context.convention), context):
            return at
    return 0

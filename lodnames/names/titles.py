"""Find titles, and tell them from the forenames and surnames that look like them."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, TitleForm, terms
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.credits import count_honorific, skip_preamble
from lodnames.names.name import Name, Title, join_parts
from lodnames.names.particles import group_parts, read_parts, write_tokens
from lodnames.names.tokens import Case, Token, is_numeral
from lodnames.text import fold, unaccented

_LONGEST_TITLE = 5  # words, or initials
_EXALTED = frozenset([terms.ROYALTY, terms.KNOWN_BY_FORENAME])
_ONLY_AFTER_THE_NAME = (terms.ORDER, terms.QUALIFIER)


def take_titles(draft: Draft, read_rest: Reader) -> Name:
    """Take the titles off both ends of the name, and pass on what they suggest about it."""
    row, context = draft.row, draft.context
    opening = _skip_honorific(skip_preamble(draft.tokens, context), draft)
    leading, tokens = split_leading_titles(opening, context, draft.titles)
    tokens, trailing = _split_trailing_titles(tokens, context, row.entry == "title")
    if row.surnames:  # The forenames may have had a suffix of their own.
        suffixes = [token for token in tokens[1:-1] if suffix_of(token, context, inner=True)]
        tokens = [token for token in tokens if token not in suffixes]
        trailing += filter(None, (suffix_of(token, context) for token in suffixes))
    titles = (*leading, *trailing, *draft.titles)
    if row.kind == "family" or any(title.form.element == terms.FAMILY for title in titles):
        return Name(surnames=tuple(group_parts(tokens, context.convention)), titles=titles)
    if not tokens:
        return Name(titles=titles)
    signals = _collect_signals([*leading, *trailing], draft.titles, row)
    name = read_rest(replace(draft, tokens=tokens, signals=signals))
    if not titles:
        return _flag_possible_title(name, context)
    realm = terms.APPELLATION in name.traits and terms.RELIGIOUS_LIFE not in signals
    if realm and leading and leading[0].form.element == terms.SOVEREIGN:  # Rey Felipe VI de España
        titles = (replace(titles[0], complement=name.byname), *titles[1:])
        name = replace(name, byname="", traits=name.traits - {terms.APPELLATION})
    name = replace(name, titles=(*name.titles, *titles))
    if not leading or row.entry:
        return name
    if context.lists("SobriquetArticle", opening[0].key):
        is_plain = (
            opening[1].case is Case.LOWER or name.numeral or context.is_forename(tokens[0].key)
        )
        if is_plain or len(tokens) > 1:
            return name
        phrase = write_tokens(opening, context.convention)  # El Capitán Trueno
        return name.flagged(
            review_flag("MayBePhrase", phrase), Name(phrase=phrase).with_own_titles()
        )
    if context.lists("AlsoForename", leading[0].spoken) and _is_everyday(name):
        as_forename = replace(name, forenames=f"{opening[0].text} {name.forenames}".strip())
        flag = review_flag("MayBeForename", opening[0].text)
        return name.flagged(flag, as_forename.with_own_titles(*name.titles[1:]))
    return name


def _skip_honorific(tokens: list[Token], draft: Draft) -> list[Token]:
    """Return what follows "Su Majestad". "S. M." is initials, except before a ruler or a title."""
    context = draft.context
    if not (length := count_honorific(tokens, context)):
        return tokens
    rest = tokens[length:]
    leading, after = split_leading_titles(rest, context)
    if after and not context.is_forename(after[0].key):
        leading = []  # S. M. Infante Gil
    is_exalted = any(
        title.form.signals & _EXALTED and terms.RELIGIOUS_LIFE not in title.form.signals
        for title in (*leading, *draft.titles)
    )
    is_ruler = len(rest) > 1 and is_numeral(rest[-1].key, context.convention)
    is_ruler = is_ruler and context.is_forename(rest[-2].key)
    return rest if is_exalted or is_ruler or not tokens[0].part.is_initial else tokens


def suffix_of(token: Token, context: ParseContext, inner: bool = False) -> Title | None:
    """Read a word that marks a generation: Jr., III, hijo. One that is `inner` is no numeral."""
    key, convention = token.key, context.convention
    if not context.lists("GenerationMark", key):
        return None
    if len(letter := key.rstrip(".")) == 1:  # A capital would be an initial.
        return bare_title(terms.GLOSS, letter) if token.case is Case.LOWER else None
    if is_numeral(key, convention):
        return (
            None
            if inner or token.case is not Case.UNKNOWN
            else bare_title(terms.QUALIFIER, token.text)
        )
    form = convention.titles.get(key)
    if form and form.element == terms.QUALIFIER:
        return Title(form, key)
    return bare_title(terms.QUALIFIER, token.text.rstrip(".") + ".")


def _collect_signals(spoken: list[Title], appended: tuple[Title, ...], row: Row) -> frozenset[str]:
    """Collect the traits that the titles and the row's hints suggest."""
    signals = {signal for title in (*spoken, *appended) for signal in title.form.signals}
    if (spoken or appended) and not signals:
        signals.add(terms.SURNAME_ALONE)  # a rank or a courtesy goes with a surname
    if row.kind == "religious":
        signals |= {terms.RELIGIOUS_LIFE, terms.SURNAME_OPTIONAL}
    # "Teresa de Calcuta, Madre" has the form of a heading under the forename.
    as_heading = any(
        terms.RELIGIOUS_LIFE in title.form.signals and title.form.element != terms.ORDER
        for title in appended
    )
    if as_heading or row.entry == "forename":
        signals |= {terms.KNOWN_BY_FORENAME, terms.SURNAME_OPTIONAL}
    return frozenset(signals)


def _is_everyday(name: Name) -> bool:
    """Tell whether the name has two surnames and no particles, as most names in a register do."""
    return len(name.surnames) > 1 and not any(part.particles for part in name.surnames)


def _flag_possible_title(name: Name, context: ParseContext) -> Name:
    """Flag a word that was read as a name but may be a title: Íñigo López Marqués de Molins."""
    initial, _, following = fold(name.forenames).partition(" ")
    if context.lists("InitialOrTitle", initial) and following[-1:].isalpha():
        return name.flagged(review_flag("MayBeAddress", initial.upper()))
    ruler = context.convention.titles.get(name.surnames[0].key) if name.surnames else None
    if ruler and terms.KNOWN_BY_FORENAME in ruler.signals and not context.is_forename(initial):
        reading = Name(name.forenames).with_own_titles(Title(ruler, name.surnames[0].key))
        readings = [reading] if len(name.surnames) == 1 else []  # Manco Inca
        return name.flagged(review_flag("MayBeTitle", name.surnames[0].text), *readings)
    for index, part in enumerate(name.surnames[1:-1], 1):
        title = context.convention.titles.get(part.key)
        if title and terms.SURNAME_OPTIONAL in title.signals and name.surnames[index + 1].prefix:
            return name.flagged(review_flag("MayBeTitle", join_parts(name.surnames[index:])))
    return name


def may_be_forename(token: Token, context: ParseContext) -> bool:
    """Tell whether people bear this title as a forename, spelt as it is typed: Don, not Doña."""
    is_borne = token.typed.isascii() and context.lexicon.forename_count(token.key) > 0
    return is_borne and token.case is not Case.LOWER


def bare_title(element: str, text: str) -> Title:
    """Make a title of an addition that no convention lists. It stays as it was typed."""
    return Title(TitleForm(element, text, frozenset(), False))


def _title_at(tokens: Sequence[Token], convention: Convention) -> tuple[Title, int] | None:
    """Find the longest title that the tokens begin with, and count the tokens that it takes."""
    found, key = None, ""
    for length, token in enumerate(tokens[:_LONGEST_TITLE], 1):
        key += token.key
        spoken = key + "." if length > 1 and key + "." in convention.titles else key
        if form := convention.titles.get(spoken):
            plain = unaccented(form.heading_form)
            if token.typed.isascii() and plain.lower() == spoken:  # accents are never invented
                form = form._replace(heading_form=plain)
            found = Title(form, spoken), length
    return found


def read_titles(tokens: Sequence[Token], convention: Convention) -> list[Title]:
    """Read tokens that hold only titles. Return an empty list if they hold something else."""
    if _is_ordinal_or_article(tokens, convention):
        tokens = tokens[1:]
    if found := _title_at(tokens, convention):
        title, rest = found[0], tokens[found[1] :]
        following = _title_at(rest, convention) if terms.ROYALTY in title.form.signals else None
        if following and following[0].form.element == terms.CONSORT:
            return [title, *read_titles(rest, convention)]
        return [replace(title, complement=write_tokens(rest, convention))]
    for start in range(1, len(tokens)):
        found = _title_at(tokens[start:], convention)
        if found and found[0].form.follows_complement and start + found[1] == len(tokens):
            return [replace(found[0], complement=write_tokens(tokens[:start], convention))]
    return []


def _is_ordinal_or_article(tokens: Sequence[Token], convention: Convention) -> bool:
    """Tell whether the first word only leads to a title: XVII Duque de Alba; el Inca."""
    found = _title_at(tokens[1:], convention)
    if not found or terms.SURNAME_OPTIONAL not in found[0].form.signals:
        return False
    key = tokens[0].key
    if key in convention.words("SobriquetArticle") and len(key) > 1:
        return found[0].form.element == terms.NOBILITY or found[1] == len(tokens) - 1
    ordinal = key[0].isdigit() or key in convention.words("Ordinal") or is_numeral(key, convention)
    return ordinal and found[0].form.element == terms.NOBILITY


def split_leading_titles(
    tokens: list[Token], context: ParseContext, appended: Sequence[Title] = ()
) -> tuple[list[Title], list[Token]]:
    is_numbered = len(tokens) > 3 and _is_ordinal_or_article(tokens, context.convention)
    has_article = _is_article_of_title(tokens, context)
    if is_numbered or has_article:
        titles, rest = split_leading_titles(tokens[1:], context, appended)
        # After an ordinal the whole name must be a title: XVII Duque de Alba.
        return (titles, rest) if titles and (has_article or not rest) else ([], tokens)
    titles = []
    while found := _title_at(tokens[:-1], context.convention):
        title, rest = found[0], tokens[found[1] :]
        signals, before_preposition = title.form.signals, context.is_preposition(rest[0])
        # A rank goes with a surname: General San Martín is no saint.
        has_rank = any(not other.form.signals for other in (*titles, *appended))
        if has_rank and tokens[0].key in context.convention.particles:
            break
        if not _leads(title, tokens[0], rest, context):
            break
        if before_preposition and len(rest) > 1 and title.form.element != terms.FAMILY:
            if terms.SURNAME_OPTIONAL not in signals or terms.RELIGIOUS_LIFE in signals:
                break  # it stands where a forename would: García, Sra. de
            return [*titles, replace(title, complement=write_tokens(rest, context.convention))], []
        # After one form of address, D. is another.
        follows = len(rest) > 2 and context.lists("InitialOrTitle", rest[0].key)
        titles.append(title)
        tokens = rest[1:] if follows and context.is_forename(rest[1].key) else rest
    return titles, tokens


def _is_article_of_title(tokens: Sequence[Token], context: ParseContext) -> bool:
    """Tell "el rey Alfonso" from an initial, and from a surname such as La Santa Cruz."""
    if len(tokens) < 3 or not context.lists("SobriquetArticle", tokens[0].key):
        return False
    is_initial = len(tokens[0].key) == 1 and tokens[1].case is not Case.LOWER
    is_prefix = tokens[1].key in context.convention.particles
    return not (is_initial or is_prefix) and _title_at(tokens[1:-1], context.convention) is not None


def _leads(title: Title, token: Token, rest: list[Token], context: ParseContext) -> bool:
    """Tell whether the first word is used as a title, and not as a forename or a surname."""
    if title.form.element in (*_ONLY_AFTER_THE_NAME, terms.CONSORT):
        return False
    if title.form.heading_form.isupper():  # Before a surname, CPC is initials.
        return context.is_forename(rest[0].key)
    if context.lists("AlsoForename", title.spoken):
        if token.case is Case.LOWER and terms.ROYALTY in title.form.signals:
            return True
        if any(is_numeral(token.key, context.convention) for token in rest):
            return True
        if (
            terms.KNOWN_BY_FORENAME not in title.form.signals
            and terms.ROYALTY not in title.form.signals
        ):
            return token.case is Case.LOWER or context.is_forename(rest[0].key)  # Germà Bel
        if terms.RELIGIOUS_LIFE in title.form.signals:
            return not (
                context.is_plain_surname(rest[0].key) and context.is_common_surname(rest[0].key)
            )
        # "Reina Sofía" is a queen; "Reina Isabel García" and "Reina de los Ángeles Paz" are not.
        parts = group_parts(rest, context.convention)
        if len(parts) > 1 and parts[-1].particles:
            parts.pop()
        return all(not part.particles and context.is_forename(part.word) for part in parts)
    if title.form.element == terms.NOBILITY and context.lists("AlsoSurname", title.spoken):
        return context.is_preposition(rest[0]) or not context.is_plain_surname(rest[0].key)
    return True


def _split_trailing_titles(
    tokens: list[Token], context: ParseContext, known_by_title: bool
) -> tuple[list[Token], list[Title]]:
    """Split off titles that follow the name with no comma: Cuauhtémoc Emperador de México."""
    convention = context.convention
    for start in range(1, len(tokens)):
        after_numeral = start > 1 and is_numeral(tokens[start - 1].key, convention)
        if tokens[start - 1].key in convention.particle_words and not after_numeral:
            continue  # de la Madre de Dios
        if start == len(tokens) - 1 > 1 and (suffix := suffix_of(tokens[start], context, True)):
            return tokens[:start], [suffix]
        found = _title_at(tokens[start:], convention)
        if not found:
            if after_numeral and (titles := read_titles(tokens[start:], convention)):
                return tokens[:start], titles
            continue
        title, rest = found[0], tokens[start + found[1] :]
        has_domain = bool(rest) and context.is_preposition(rest[0])
        if title.form.element in _ONLY_AFTER_THE_NAME:
            follows = start > 1 and not rest and not context.is_known(title.spoken)  # Gil Osa
        elif terms.SURNAME_OPTIONAL not in title.form.signals:
            follows = title.form.follows_complement and not rest
        elif context.lists("AlsoSurname", title.spoken) or context.lists(
            "AlsoForename", title.spoken
        ):
            follows = after_numeral or (known_by_title and has_domain)
        else:
            follows = after_numeral or has_domain or bool(_title_at(rest, convention))
        if follows:
            return tokens[:start], read_titles(tokens[start:], convention)
    return tokens, []


def split_designation(title: Title, convention: Convention) -> tuple[Title, str]:
    """Split "Conde de las Almenas" into "Conde de las" and "Almenas"."""
    parts = read_parts(title.complement, convention)
    prefix = parts[0].prefix if parts else ""
    return replace(title, complement=prefix), title.complement[len(prefix) :].lstrip()

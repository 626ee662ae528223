"""Read what commas, brackets and quotation marks show: nicknames, additions and titles."""

import re
from collections.abc import Sequence
from functools import cache

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.dates import Dates, read_dates, set_off_dates
from lodnames.errors import RefusedNameError
from lodnames.messages import review_flag
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.credits import is_degree, is_listed_forename
from lodnames.names.name import Name, Segment, Title, join_parts
from lodnames.names.non_names import refuse_lists
from lodnames.names.particles import group_parts, write_tokens
from lodnames.names.sobriquets import distinguishing_epithet
from lodnames.names.titles import bare_title, may_be_forename, read_titles, suffix_of
from lodnames.names.tokens import Case, Has, Token, is_numeral, join_words, read_tokens, tokenize
from lodnames.text import fold

_RELATOR = "Relator"  # not an element: it says what the person did for a work
_NOT_ADDITIONS = (terms.FORENAME, terms.SURNAME, terms.BYNAME, _RELATOR)
_MAY_BE_SUFFIX = Has.TITLE | Has.NUMERAL | Has.SOBRIQUET

_SEGMENT = re.compile(r"[(\[]([^()\[\]]*)[)\]]|([^,()\[\]]+)")
_YEAR = re.compile(r"(?<!\S)\W?\d{3}")
_DOTTED_CAPITALS = re.compile(r"(?:[A-Z][A-Za-z]{0,3}\. ?){2,}")
_NICKNAME = re.compile(
    r"""\(?["“„«]\s*(?P<quoted>[^"“”«»]+?)\s*["”“»]\)?"""
    r"""|(?<=\s)'(?P<single>[^']+)'(?=[\s,]|$)"""
    r"""|(?<=\w\s)\((?P<bracketed>[^()\d]+)\)(?=\s[^\W\d])"""
)


def take_nickname(draft: Draft, read_rest: Reader) -> Name:
    """Take a nickname or an alias out of the text. One that stands alone is the name."""
    text, convention = draft.text, draft.context.convention
    found = _alias_pattern(convention).search(text) or _NICKNAME.search(text)
    if not found:
        return read_rest(draft)
    nickname = next(filter(None, found.groups())).strip('"“”«» ')
    rest = " ".join(f"{text[: found.start()]} {text[found.end() :]}".split())
    if not any(map(str.isalpha, rest)):
        return read_rest(replace(draft, text=f"{nickname} {rest}".strip()))
    name = read_rest(replace(draft, text=rest))
    nickname = write_tokens(read_tokens(nickname, convention, text), convention)
    return replace(name, nickname=nickname or name.nickname)


@cache
def _alias_pattern(convention: Convention) -> re.Pattern[str]:
    marks = "|".join(map(re.escape, convention.words("AliasMark")))
    return re.compile(rf",? (?:{marks}) ([^\W\d][^,()\d]*|[\"“«][^,()\d]+)")


def take_additions(draft: Draft, read_rest: Reader) -> Name:
    """Pass on the name proper and its titles, then add the dates and the fuller form."""
    row, context, text = draft.row, draft.context, draft.text
    convention = context.convention
    segments = split_segments(text, context, row.entry == "forename" and row.heading == text)
    if not segments or not any(map(str.isalpha, segments[0].text)):
        raise RefusedNameError("no name: it does not begin with a word")
    if draft.screened:
        refuse_lists(segments, context)
    texts: dict[str, str] = {}
    additions = []
    for segment in segments[1:]:
        if segment.element in _NOT_ADDITIONS:
            texts[segment.element] = f"{texts.get(segment.element, '')} {segment.text}"
        else:
            additions.append(segment)
    tokens = {element: read_tokens(texts[element], convention, text) for element in texts}
    draft = replace(
        draft,
        tokens=read_tokens(segments[0].text, convention, text) + tokens.get(terms.SURNAME, []),
        forenames=tokens.get(terms.FORENAME, ()),
        byname=tokens.get(terms.BYNAME, ()),
    )
    return _read_additions(additions, draft, read_rest) if additions else read_rest(draft)


def _read_additions(additions: Sequence[Segment], draft: Draft, read_rest: Reader) -> Name:
    convention = draft.context.convention
    titles: list[Title] = []
    dates, fuller_form, flags = None, "", []
    for element, mark, text in additions:
        tokens = read_tokens(text, convention, draft.text)
        if element == terms.DATES and not dates:
            dates = read_dates(text, convention)
            if not dates:
                dates = Dates(text)
                flags.append(review_flag("UnreadDates", text))
        elif element == terms.FULLER_FORM and not fuller_form:
            fuller_form = join_parts(group_parts(tokens, convention))
        elif titles and titles[-1].form.element == terms.CONSORT and mark == ", ":
            # All the rest is the heading of the ruler whose consort this is.
            rank = ", ".join([title.text for title in read_titles(tokens, convention)])
            ruler = f"{titles[-1].complement}, {rank or write_tokens(tokens, convention)}"
            titles[-1] = replace(titles[-1], complement=ruler)
        elif element in (terms.QUALIFIER, terms.GLOSS) and (
            suffix := _read_suffix(tokens, mark == " (", draft.context)
        ):
            titles.append(suffix)
        elif found := read_titles(tokens, convention):
            titles += found
        elif element == terms.ORDER or is_numeral(text.lower(), convention):
            titles.append(bare_title(element, text))
        else:
            titles.append(bare_title(terms.GLOSS if mark == " (" else terms.QUALIFIER, text))
            flags.append(review_flag("UnknownAddition", text))
    name = read_rest(replace(draft, titles=tuple(titles)))
    name = replace(name, dates=dates, fuller_addition=fuller_form)
    for flag in flags:
        name = name.flagged(flag)
    return name.having(terms.TYPED_IN_HEADING) if fuller_form else name


def _read_suffix(tokens: list[Token], bracketed: bool, context: ParseContext) -> Title | None:
    """Read a segment that tells relatives apart: Jr., (h), el Viejo."""
    if len(tokens) != 1:
        return distinguishing_epithet(tokens, context)
    (token,) = tokens
    if bracketed and token.key.isalpha():  # (H) in a list that is all in capitals
        token = replace(token, case=Case.LOWER) if len(token.key) == 1 else token
    return suffix_of(token, context)


def split_segments(text: str, context: ParseContext, direct: bool = False) -> list[Segment]:
    """Split the text, and say which element each segment is.

    The first segment is a Surname if forenames follow it. Otherwise it is a Forename, which stands
    for a name in direct order. If the name is known to be `direct`, no forenames follow a comma.
    """
    segments: list[Segment] = []
    for bracketed, plain in _SEGMENT.findall(set_off_dates(text, context.convention)):
        segment = (bracketed or plain).strip()
        if not any(map(str.isalnum, segment)):
            continue
        if not segments:
            segments.append(Segment(terms.FORENAME, "", segment))
            continue
        head = segments[0].text
        element = _find_element(segment, bool(bracketed), segments, context)
        if element == terms.FORENAME and (direct or _is_whole_before(head, segment, context)):
            element = terms.QUALIFIER  # Charles II, King of Navarre
        elif element == terms.FORENAME:
            segments[0] = Segment(terms.SURNAME, "", head)
        segments.append(Segment(element, " (" if bracketed else ", ", segment))
    return segments


def _is_whole_before(head: str, segment: str, context: ParseContext) -> bool:
    """Tell whether the name is complete before the comma: Juan Pérez, abogado."""
    first, *rest = head.split()
    if not rest or not context.is_forename(fold(first)):
        return False
    if rest[-1].isupper() and is_numeral(rest[-1].lower(), context.convention):
        return True
    token = read_tokens(segment, context.convention, whole=head + segment)[0]
    is_common_noun = token.case is Case.LOWER and not context.lexicon.forename_count(token.key)
    return is_common_noun and token.key not in context.convention.particle_words


def _find_element(
    segment: str, bracketed: bool, before: list[Segment], context: ParseContext
) -> str:
    convention = context.convention
    tokens, flags = tokenize(segment, convention, whole=before[0].text + segment)
    if flags & (Has.MARK | Has.CENTURY) and (
        read_dates(segment, convention) or _YEAR.search(segment)
    ):
        return terms.DATES
    if flags & Has.TITLE and _is_credit(segment, tokens, context):
        return _RELATOR
    if flags & _MAY_BE_SUFFIX and (suffix := _read_suffix(tokens, bracketed, context)):
        first, *others = fold(before[0].text).split()
        is_direct = others and len(tokens) == 1 and context.is_forename(first)  # Pablo Costa, Sr.
        if bracketed or before[0].element == terms.SURNAME or is_direct:
            return suffix.form.element
    titles = read_titles(tokens, convention) if flags & Has.TITLE else []
    if not bracketed and all(_may_precede_forenames(s, before[0], context) for s in before[1:]):
        return _element_after_first_comma(tokens, titles, before[0].text, context)
    named = (s.text for s in before if s.element in (terms.SURNAME, terms.FORENAME))
    initials = {fold(word[0]) for text in named for word in text.split()}
    spells_out = bracketed and before[0].element == terms.SURNAME and tokens[0].key[0] in initials
    if titles and not (spells_out and titles[0].complement):
        return titles[0].form.element
    if _DOTTED_CAPITALS.fullmatch(segment):
        return terms.ORDER
    return terms.FULLER_FORM if spells_out else terms.QUALIFIER


def _is_credit(segment: str, tokens: list[Token], context: ParseContext) -> bool:
    """Tell whether the segment gives a role or a degree, and no part of the name."""
    key, relators = fold(segment), context.convention.words("RelatorWord")
    if key in relators or key.rstrip(".") in relators:
        return True
    is_titled = is_degree(tokens, 1, context)
    return is_titled and not any(is_listed_forename(token, context) for token in tokens[3:])


def _may_precede_forenames(segment: Segment, head: Segment, context: ParseContext) -> bool:
    """Allow for BibTeX's order, as in "Costa Rey, Jr., Pablo", but not "Carlos, III, Sabio"."""
    if segment.element in (terms.DATES, terms.SURNAME):
        return True
    if head.element == terms.SURNAME or not context.lists("GenerationMark", fold(segment.text)):
        return False
    is_ruler = is_numeral(fold(segment.text), context.convention)
    return not (is_ruler and context.is_forename(fold(head.text.split()[0])))


def _element_after_first_comma(
    tokens: list[Token], titles: list[Title], head: str, context: ParseContext
) -> str:
    first, convention = tokens[0], context.convention
    is_numbered = len(tokens) == 1 and is_numeral(first.key, convention)
    if is_numbered and suffix_of(first, context):
        return terms.QUALIFIER
    if titles and _are_titles(titles, first, read_tokens(head, convention), context):
        return titles[0].form.element
    if len(tokens) > 1 and tokens[-1].key not in convention.particle_words:
        if context.is_particle(first, terms.CONJUNCTION) and len(first.key) > 1:
            return terms.SURNAME  # María López, Vda. de García
        sobriquet = context.lists("SobriquetArticle", first.key) and (
            len(first.key) > 1 or first.case is Case.LOWER
        )
        if sobriquet or context.is_preposition(first):
            return terms.BYNAME
    return terms.FORENAME


def _are_titles(
    titles: list[Title], first: Token, head: list[Token], context: ParseContext
) -> bool:
    """Tell titles after the first comma from the forenames of an inverted name."""
    title, opening = titles[0], head[0].key
    if len(titles) > 1 or is_numeral(head[-1].key, context.convention):
        return True
    if title.form.element == terms.ORDER:  # or the initials of forenames
        opens_name = context.is_forename(opening) or opening in context.convention.titles
        if title.spoken.count(".") > 2:  # Few people have these three initials.
            opens_name = opens_name or context.lexicon.forename_count(opening) > 0
        return opens_name and len(head) > 1 and not title.complement
    if context.lists("AlsoForename", title.spoken) and first.case is not Case.LOWER:
        expected = terms.KNOWN_BY_FORENAME in title.form.signals or title.complement
        is_prefixed = context.is_particle(head[0], terms.BOUND_PREFIX)  # San Román, Santa
        is_surname = is_prefixed or context.is_plain_surname(opening)
        if is_surname or not (expected or context.is_forename(opening)):
            return False
    elif may_be_forename(first, context) and not (title.complement or context.is_forename(opening)):
        return False  # Tuan, San
    complement = read_tokens(title.complement, context.convention)
    if not complement or title.form.follows_complement or context.is_preposition(complement[0]):
        return True
    return title.form.element == terms.NOBILITY  # else "Pérez, Dr. Juan"


def read_phrase(draft: Draft, read_rest: Reader) -> Name:
    """Keep the words in their order if the row says that the name is a phrase."""
    if draft.row.entry != "phrase":
        return read_rest(draft)
    segments = (draft.tokens, draft.forenames, draft.byname)
    texts = (write_tokens(tokens, draft.context.convention) for tokens in segments)
    return Name(phrase=", ".join(filter(None, texts)), titles=draft.titles)


def read_under_title(draft: Draft, read_rest: Reader) -> Name:
    """Read "Rivas, Ángel Saavedra, Duque de", whose first words complete its title."""
    convention = draft.context.convention
    if not any(_lacks_designation(title, convention) for title in draft.titles):
        return read_rest(draft)
    designation = write_tokens(draft.tokens, convention)
    titles = tuple(
        replace(title, complement=join_words([title.complement, designation], convention))
        if _lacks_designation(title, convention)
        else title
        for title in draft.titles
    )
    tokens = [*draft.forenames, *draft.byname]
    direct = replace(draft, tokens=tokens, forenames=(), byname=(), titles=titles, screened=False)
    return read_rest(direct).having(terms.KNOWN_BY_TITLE)


def _lacks_designation(title: Title, convention: Convention) -> bool:
    return title.form.element == terms.NOBILITY and title.complement.lower() in convention.particles

"""Flag what only someone who knows the person can decide, and offer the other heading."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.messages import review_flag
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Name, NamePart, Title, join_parts
from lodnames.names.particles import write_tokens
from lodnames.names.titles import bare_title, split_designation
from lodnames.names.tokens import Case, Token
from lodnames.text import fold

_INITIALS_AND_FORENAMES = re.compile(r"(\w\.(?: \w\.)+) (\w\w.*)")


def flag_titled_name(draft: Draft, read_rest: Reader) -> Name:
    """Flag a noble, a priest or a prelate, unless the row or an inversion shows the entry."""
    name, row, context = read_rest(draft), draft.row, draft.context
    is_entered = row.entry or name.traits & {terms.KNOWN_BY_SURNAME, terms.KNOWN_BY_TITLE}
    if is_entered or not name.titles or name.numeral or name.byname:
        return name
    if _may_be_pseudonym(name, draft):
        phrase = write_tokens(draft.tokens, context.convention)
        reading = Name(phrase=phrase).with_own_titles()
        return name.flagged(review_flag("MayBePhrase", phrase), reading)
    if not name.forenames:
        return name
    by_name = [replace(name, entry=entry) for entry in ("surname", "forename")]
    for title in name.titles:
        element = title.form.element
        if element == terms.NOBILITY and _is_other_entry(title, name, context.convention):
            by_title = replace(name, entry="title").having(terms.KNOWN_BY_TITLE)
            flag = review_flag("MayBeUnderTitle", title.text)
            return name.flagged(flag, by_title, by_name[0] if name.surnames else by_name[1])
        if not name.surnames:
            continue
        if title in draft.titles and context.lists("DistinguishingEpithet", title.spoken):
            kept = name.with_own_titles(bare_title(terms.QUALIFIER, title.spoken))  # Dumas, padre
            return name.flagged(review_flag("LeftOut", title.spoken), kept)
        if element == terms.PRINCE and title.complement:
            return name.flagged(review_flag("MayBeUnderTitle", title.text), *by_name)
        if context.lists("SecularAddress", title.spoken) and not row.kind:
            return name.flagged(review_flag("MayBeSecular", title.text), by_name[0])
        if element == terms.OFFICE and title.complement and _omits(element, context.convention):
            kept = name.having(terms.TYPED_IN_HEADING)
            return name.flagged(review_flag("LeftOut", title.text), kept, by_name[1])
    return name


def _may_be_pseudonym(name: Name, draft: Draft) -> bool:
    """Tell "Fray Gerundio" from "Fray Luis" and "Padre Coloma", whose words are usual names."""
    if len(draft.tokens) != 2 or draft.titles or draft.row.kind or draft.row.real_name:
        return False
    word, context = draft.tokens[1].key, draft.context
    is_usual = context.lexicon.forename_count(word) or context.is_common_surname(word)
    return name.titles[0].form.element == terms.RELIGIOUS_ADDRESS and not is_usual


def _is_other_entry(title: Title, name: Name, convention: Convention) -> bool:
    """Tell whether the title would file elsewhere than the name does."""
    designation = fold(split_designation(title, convention)[1])
    surname = fold(name.surnames[0].entry_form) if name.surnames else ""
    return bool(designation) and not (surname and f"{designation} ".startswith(f"{surname} "))


def _omits(element: str, convention: Convention) -> bool:
    """Tell whether the convention leaves this addition out of a heading under a surname."""
    if any(element in rule.elements and rule.entry == "surname" for rule in convention.rules):
        return False
    usages = (usage for usage in convention.additions if usage.element == element)
    return not any(terms.ALWAYS in usage.included_when for usage in usages)


def is_place(parts: Sequence[NamePart], context: ParseContext) -> bool:
    """Tell whether the parts are a preposition and a listed place."""
    place = " ".join([parts[0].word, *(part.key for part in parts[1:])])
    return context.lists("PlaceName", place)


def flag_byname(name: Name, parts: Sequence[NamePart], context: ParseContext) -> Name:
    """Flag "Lucas de Tuy". Most names of this form have a surname, so only some are flagged."""
    *before, last = parts
    convention = context.convention
    preposition = convention.particles.get(last.prefix)
    if not (preposition and preposition.placement == terms.BEHIND) or last.is_initial:
        return name
    if not convention.words("PlacePreposition") or any(p.is_initial or p.particles for p in before):
        return name
    if len(before) > 1:  # With two forenames it is a modern name, unless they are doubtful.
        is_doubtful = name.flags and not context.is_plain_surname(before[-1].word)
        may_be_place = bool(is_doubtful) and is_place([last], context)
    else:
        is_unborne = not (context.is_known(last.word) or context.is_known(last.key))
        is_kin = context.is_surely_forename(last.word) and not context.is_common_surname(last.key)
        is_unusual = is_unborne or is_kin or not context.is_known(before[0].word)
        may_be_place = is_unusual or is_place([last], context)
    if not may_be_place:
        return name
    reading = Name(join_parts(before), byname=last.text).having(terms.PLACE)
    return name.flagged(review_flag("MayBePlace", last.text), reading)


def flag_whole_name(draft: Draft, read_rest: Reader) -> Name:
    """Flag a name that may have no surname: Túpac Amaru, Niño Ricardo, Moisés ben Maimón."""
    name, tokens, context = read_rest(draft), draft.tokens, draft.context
    if draft.row.entry or draft.row.forenames or draft.is_under_surname or draft.signals:
        return name
    first = tokens[0]
    listed = context.convention.words("WholeNameWord").get(first.key)
    is_marked = listed == first.text or (listed and not context.is_forename(first.key))  # not Nina
    if name.forenames and name.surnames and (is_marked or _has_patronymic(tokens, context)):
        whole = write_tokens(tokens, context.convention)
        return name.flagged(review_flag("MayHaveNoSurname", whole), Name(whole))
    return name


def _has_patronymic(tokens: Sequence[Token], context: ParseContext) -> bool:
    if tokens[0].case is not Case.CAPITAL:
        return False
    words = (token.typed.partition("-")[0] for token in tokens[1:])
    return any(word.islower() and context.lists("PatronymicWord", word) for word in words)


def flag_degree(draft: Draft, read_rest: Reader) -> Name:
    """Flag several initials before a name that is whole without them: Q.F.B. Ana Paz Soto."""
    name = read_rest(draft)
    found = _INITIALS_AND_FORENAMES.fullmatch(name.forenames)
    if not found or len(name.surnames) < 2 or draft.row.entry:
        return name
    initials, forenames = found.groups()
    if not draft.context.is_surely_forename(fold(forenames.split()[0])):
        return name
    return name.flagged(review_flag("MayBeDegree", initials), replace(name, forenames=forenames))

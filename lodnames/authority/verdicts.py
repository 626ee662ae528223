"""Tell how a heading departs from its convention, and whether we can be sure that it does."""

from enum import StrEnum
from functools import cache

from lodnames.authority.matching import words
from lodnames.conventions import Convention, Conventions, terms
from lodnames.headings.heading import Heading
from lodnames.names.context import ParseContext
from lodnames.names.name import Name, NamePart
from lodnames.names.tokens import read_tokens
from lodnames.text import fold

_USUAL = 500  # bearers of a forename or a surname
_EVERYDAY = 10_000  # bearers of a forename; fewer may all be foreign residents


class Verdict(StrEnum):
    WRONG = "wrong"
    DOUBTFUL = "doubtful"
    STYLE = "style"  # the entry element is right, and only the way of writing differs


def judge(
    typed: str, name: Name, proposed: Heading, context: ParseContext, conventions: Conventions
) -> Verdict:
    """`name` is what we read in the typed heading, and `proposed` is the heading that it gets."""
    if _may_be_another_person(typed, name, proposed, context):
        return Verdict.DOUBTFUL
    if has_same_entry(typed, proposed, context):
        return Verdict.STYLE
    if titles := [title.form.signals for title in name.titles if title.form.signals]:
        # A saint has one place, but a noble or a priest is entered as he is best known.
        is_saint = all(terms.KNOWN_BY_FORENAME in s and terms.ROYALTY not in s for s in titles)
        is_sure = is_saint if name.surnames else bool(name.byname or name.numeral)
    elif terms.KNOWN_BY_SURNAME in name.traits:
        is_sure = True
    else:
        is_sure = bool(name.forenames and name.surnames) and is_plainly_direct(name, context)
    if proposed.entry == "surname" and name.surnames and name.surnames[0].particles:
        is_sure = is_sure and _is_native(name, context, conventions)
    return Verdict.WRONG if is_sure else Verdict.DOUBTFUL


def has_same_entry(typed: str, proposed: Heading, context: ParseContext) -> bool:
    entry = "".join(words(proposed.entry_element))
    return "".join(_spelled_out(typed, context)).startswith(entry)


def _spelled_out(text: str, context: ParseContext) -> list[str]:
    """Return the words of a heading, with the abbreviations that the convention knows in full."""
    segments = (read_tokens(segment, context.convention, text) for segment in text.split(","))
    return words(" ".join(token.text for tokens in segments for token in tokens))


def _may_be_another_person(
    typed: str, name: Name, proposed: Heading, context: ParseContext
) -> bool:
    """Tell whether the proposal loses an epithet, or takes what could be a forename for a title."""
    kept = words(proposed.text)
    if not set(words(name.nickname)) <= set(kept):
        return True
    first, *others = [*typed.partition(",")[2].partition(",")[0].split(), ""]
    if terms.KNOWN_BY_SURNAME in name.traits and first.isalpha() and any(others):
        is_title = fold(first) in context.convention.titles
        if is_title and not set(words(first)) <= set(words(name.forenames)):
            return context.is_known(fold(first)) or not has_same_entry(typed, proposed, context)
    shown = set(proposed.template.elements)
    lost = (t.form for t in name.titles if t.form.element not in shown)
    return any(form.element in (terms.QUALIFIER, terms.GLOSS) for form in lost)


def _is_native(name: Name, context: ParseContext, conventions: Conventions) -> bool:
    """A prefix follows the person's own language, so De Quincey and Del Vecchio may be right."""
    surname, *others = name.surnames
    own = _own_particles(context.convention, conventions)
    if not own.issuperset(map(fold, surname.particles)) or not _is_usual(surname, context):
        return False
    forenames = [
        word for word in fold(name.forenames).split() if word.isalpha() and word not in own
    ]
    if not all(context.lexicon.forename_count(word) > _USUAL for word in forenames):
        return False
    if others:
        return all(_is_usual(other, context) for other in others)
    # One surname is little evidence: De Lorenzo is Italian too, and De Armas is American.
    lexicon = context.lexicon
    is_attested = lexicon.surname_count(surname.key) > _USUAL
    if not forenames or not (is_attested or not lexicon.forename_count(surname.word)):
        return False
    return surname.particles[-1].endswith("'") or lexicon.forename_count(forenames[0]) > _EVERYDAY


def _is_usual(surname: NamePart, context: ParseContext) -> bool:
    counts = map(context.lexicon.surname_count, (surname.key, surname.word.partition("-")[0]))
    return max(counts) > _USUAL


@cache
def _own_particles(convention: Convention, conventions: Conventions) -> frozenset[str]:
    """Return the words of the convention's particles. The foreign ones are in the baseline."""
    graph = conventions.graph
    sources = set(convention.lineage) - {baseline.iri for baseline in graph.instances("Baseline")}
    groups = (
        g for g in graph.instances("Particle") if sources.intersection(g.values("convention"))
    )
    return frozenset(
        word for g in groups for form in g.values("form") for word in fold(form).split()
    )


def is_plainly_direct(name: Name, context: ParseContext) -> bool:
    """Tell whether a name with no comma surely has forenames and surnames."""
    first = name.surnames[0]
    if first.prefix or first.particles or not _is_usual(first, context):
        return False
    opening = fold(name.forenames).split()[0]
    is_forename = opening.endswith(".") or context.is_surely_forename(opening)
    return is_forename and not context.is_forename(name.surnames[-1].word)

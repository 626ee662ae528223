"""Choose the rule for a name: the first rule whose conditions its traits meet."""

from msgspec import Struct

from lodnames.conventions import Convention, Rule, TitleForm, terms
from lodnames.errors import RefusedNameError
from lodnames.memo import memoize
from lodnames.names.name import Link, Name


class _Outline(Struct, frozen=True, gc=False):
    """All that the choice of a rule depends on. A million names have a few hundred outlines."""

    convention: Convention
    entry: str
    traits: frozenset[str]
    surnames: tuple[Link, bool, bool] | None  # how they open; if a prefix moves; if compound
    titles: tuple[tuple[TitleForm, bool], ...]  # each with whether it has a complement
    has_forenames: bool
    has_epithet: bool  # a numeral or a byname
    is_phrase: bool


def choose_rule(name: Name, convention: Convention) -> tuple[Rule, frozenset[str]]:
    """Return the name's rule and all its traits."""
    surnames = None
    if parts := name.surnames:
        first = parts[0]
        surnames = first.link, first.prefix != "", len(parts) > 1 or "-" in first.word
    outline = _Outline(
        convention,
        name.entry,
        name.traits,
        surnames,
        tuple([(t.form, t.complement != "") for t in name.titles]) if name.titles else (),
        name.forenames != "",
        name.numeral != "" or name.byname != "",
        name.phrase != "",
    )
    return _choose_by_outline(outline)


@memoize
def _choose_by_outline(outline: _Outline) -> tuple[Rule, frozenset[str]]:
    traits = _derive_traits(outline)
    return select_rule(traits, outline.entry, outline.convention), traits


def _derive_traits(outline: _Outline) -> frozenset[str]:
    traits = {terms.ALWAYS, *outline.traits}
    if outline.is_phrase:
        traits.add(terms.PHRASE)
    if outline.surnames and outline.entry != "forename":
        link, prefix_moves, is_compound = outline.surnames
        found = {
            terms.SURNAME: True,
            terms.COMPOUND_SURNAME: is_compound,
            terms.OPENS_WITH_PREPOSITION: prefix_moves,
            terms.OPENS_WITH_ARTICLE: link is Link.ARTICLE and not prefix_moves,
            terms.SURNAME_ALONE: not outline.has_forenames,
        }
        traits.update(trait for trait, holds in found.items() if holds)
    for form, has_complement in outline.titles:
        traits |= {form.element, *form.signals}
        if form.element == terms.NOBILITY and has_complement:
            traits.add(terms.DESIGNATION)
            if not (outline.surnames or outline.has_epithet or outline.entry):
                traits.add(terms.KNOWN_BY_TITLE)  # the person has no other name
    if terms.RELIGIOUS_LIFE in traits and terms.SURNAME not in traits:
        traits.add(terms.IN_RELIGION)
    return frozenset(traits)


def select_rule(traits: frozenset[str], entry: str, convention: Convention) -> Rule:
    """Prefer a rule that enters the name under `entry`, which the person is known by."""
    fitting = [rule for rule in convention.rules if rule.fits(traits)]
    if not fitting:
        raise RefusedNameError(f"no rule of {convention.tag} fits this name")
    return next((rule for rule in fitting if not entry or rule.entry in (entry, "")), fitting[0])

"""Which rule a name falls under: the first whose conditions its traits meet."""

from functools import lru_cache

from lodnames.conventions import Convention, Rule, terms
from lodnames.errors import RefusedNameError
from lodnames.names.name import Name
from lodnames.names.units import Link


def traits_of(name: Name) -> frozenset[str]:
    traits = {terms.ALWAYS, *name.traits}
    if name.phrase:
        traits.add(terms.PHRASE)
    if name.surnames and name.entry != "forename":
        traits.add(terms.SURNAME)
        first = name.surnames[0]
        if len(name.surnames) > 1 or "-" in first.word:
            traits.add(terms.COMPOUND_SURNAME)
        if first.prefix:
            traits.add(terms.OPENS_WITH_PREPOSITION)
        elif first.link is Link.ARTICLE:
            traits.add(terms.OPENS_WITH_ARTICLE)
        if not name.forenames:
            traits.add(terms.SURNAME_ALONE)
    for title in name.titles:
        traits |= {title.form.element, *title.form.signals}
        if title.form.element == terms.NOBILITY and title.complement:
            traits.add(terms.DESIGNATION)
            if not (name.surnames or name.numeral or name.byname or name.entry):
                traits.add(terms.KNOWN_BY_TITLE)  # it is all that there is to know the person by
    if terms.RELIGIOUS_LIFE in traits and terms.SURNAME not in traits:
        traits.add(terms.IN_RELIGION)
    return frozenset(traits)


@lru_cache(maxsize=4096)
def select_rule(traits: frozenset[str], entry: str, convention: Convention) -> Rule:
    """`entry` is what the person is known by; a rule that enters otherwise is passed over."""
    fitting = [rule for rule in convention.rules if rule.fits(traits)]
    if not fitting:
        raise RefusedNameError(f"no rule of {convention.tag} fits this name")
    return next((rule for rule in fitting if not entry or rule.entry in (entry, "")), fitting[0])

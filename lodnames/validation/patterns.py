"""Derive from a convention the patterns of the headings that break it."""

import heapq
from collections.abc import Iterable
from functools import cache, cached_property

from lodnames.conventions import Convention, Conventions, Rule, terms
from lodnames.conventions.model import title_key
from lodnames.headings.heading import select_rule
from lodnames.names.lexicon import COUNTS, Bearers
from lodnames.rdf.namespaces import DCT
from lodnames.text import fold, tidy
from lodnames.validation.regex import (
    CAPITAL,
    NOTHING,
    Ban,
    any_case,
    either,
    exactly,
    folded_words,
    prefixes,
    spellings,
    words,
)

_END = r"($|,| \()"  # the end of one element of a heading
_IN_FRONT = "InFront"
_FORMS = ("headingForm", "spokenForm", "feminineForm", "feminineSpokenForm")
_DATE_MARKS = (
    "BornMark",
    "DiedMark",
    "ActiveMark",
    "CircaMark",
    "NoLaterMark",
    "NoEarlierMark",
    "BetweenMark",
)
_NEVER_SPOKEN_FIRST = (terms.FAMILY, terms.QUALIFIER, terms.ORDER, terms.CONSORT)
_COMMON_NAMES = 600  # forenames, and as many surnames
_FORMS_OF_ADDRESS = ("ReligiousAddress", "Courtesy")


class Patterns:
    """Patterns for records that name the convention. Their other statements resolve doubts."""

    def __init__(self, convention: Convention, conventions: Conventions) -> None:
        self._convention, self._graph = convention, conventions.graph
        self.iri, self.tag, self.language = convention.iri, convention.tag, convention.language
        self.source = self._graph[self.iri].value(DCT + "source") or convention.labels["en"]
        editorial = {other.iri for other in conventions if other.is_editorial}
        self._other_languages = editorial - set(convention.lineage)
        self.surname_rule = self._rule_for()
        self.preposition_rule = self._rule_for(terms.OPENS_WITH_PREPOSITION)
        self.article_rule = self._rule_for(terms.OPENS_WITH_ARTICLE)

    # Rules

    def _rule_for(self, *traits: str) -> Rule:
        return select_rule(frozenset([terms.ALWAYS, terms.SURNAME, *traits]), "", self._convention)

    def rules_under(self, *entries: str) -> list[str]:
        return sorted({rule.iri for rule in self._convention.rules if rule.entry in entries})

    def inverting_rules(self, *entries: str) -> list[str]:
        return sorted({r.iri for r in self._convention.rules if r.entry in entries and _inverts(r)})

    # Particles

    def _particles(self, placement: str, *kinds: str) -> list[str]:
        return [
            particle.form
            for particle in self._convention.particles.values()
            if particle.placement == placement and (not kinds or particle.kind in kinds)
        ]

    @cached_property
    def _preposition(self) -> str:
        return prefixes(self._particles(terms.BEHIND))

    @property
    def under_preposition(self) -> Ban:
        if (" ", terms.SURNAME) not in self.preposition_rule.parts:
            return Ban(NOTHING)  # the rule keeps the surnames whole
        moving = self._particles(terms.BEHIND)
        foreign = map(str.lower, self._particles(terms.BEHIND_UNLESS_CAPITALISED))
        opening = prefixes(moving, any_case)
        longer = [
            form
            for placement in (_IN_FRONT, terms.BEHIND_UNLESS_CAPITALISED)
            for form in self._particles(placement)
            if any(fold(form).startswith(fold(short) + " ") for short in moving)
        ]
        return Ban(
            f"^({opening}|{prefixes(foreign)})[^,(]+,",
            f"^{prefixes(longer, any_case)}|^[^,]+, ({self._dates}|{self._family}{_END})",
        )

    @property
    def prefix_behind(self) -> Ban:
        articles = words(self._particles(_IN_FRONT, terms.ARTICLE), any_case)
        # With a capital these may be forenames, as Della is.
        prepositions = words(map(str.lower, self._particles(_IN_FRONT, terms.PREPOSITION)))
        moving = self._particles(terms.BEHIND) + self._particles(terms.BEHIND_UNLESS_CAPITALISED)
        forenames = "^[^,(]+, ([^,(]+ )?"
        return Ban(
            f"{forenames}({articles}|{prepositions}){_END}",
            f"{forenames}{words([form for form in moving if ' ' in form], any_case)}{_END}"
            r"|^[^,(]+,[^,(]* [^ ]\.$",  # this is an initial, not an article with a full stop
        )

    @property
    def lone_article(self) -> str:
        return f"^{words(self._particles(_IN_FRONT, terms.ARTICLE))}$"

    # Order

    @cached_property
    def _dates(self) -> str:
        marks = words(self._words(*_DATE_MARKS))
        return rf"({marks} ?)*([-¿\[]?[0-9]|{words(self._words('CenturyMark'))} ?[IVX0-9])"

    @cached_property
    def _only_dates(self) -> str:
        """Match the end of a heading in which nothing but dates follows the name."""
        return rf"($|(, | \(){self._dates})"

    @property
    def not_inverted(self) -> str:
        titles = words(self._titles - self._titles_listed_as("AlsoForename"))
        titled = f", {titles}({_END}| {self._preposition})"
        return rf"^[^,( ]+ [^,(]+( \([^)]*\))?({self._only_dates}|{titled})"

    # Titles

    def _words(self, *roles: str) -> list[str]:
        return [form for role in roles for form in self._convention.words(role).values()]

    @cached_property
    def _title_elements(self) -> dict[str, str]:
        """Map every form of our own titles, and of those of IFLA's countries, to its element."""
        return {
            tidy(form): title.name("element")
            for title in self._graph.instances("Title")
            if title.value("convention") not in self._other_languages
            for property in _FORMS
            for form in title.values(property)
        }

    @cached_property
    def _titles(self) -> set[str]:
        return self._titles_of(set(self._title_elements.values()) - set(_NEVER_SPOKEN_FIRST))

    def _titles_of(self, elements: Iterable[str]) -> set[str]:
        """Return this convention's titles for those elements, with a capital and without."""
        wanted = set(elements)
        return _in_both_cases(
            form for form, element in self._own_title_elements.items() if element in wanted
        )

    @cached_property
    def _own_title_elements(self) -> dict[str, str]:
        titles = self._convention.titles
        return {
            f: titles[key].element for f in self._title_elements if (key := title_key(f)) in titles
        }

    def _titles_listed_as(self, *roles: str) -> set[str]:
        """Return the capitalised titles that are also forenames or surnames."""
        keys = {key for role in roles for key in self._convention.words(role)}
        return {
            form
            for form in _in_both_cases(self._title_elements)
            if fold(form) in keys and form[0].isupper()
        }

    @cached_property
    def _titles_like_names(self) -> set[str]:
        particles = {form for form in self._titles if fold(form) in self._convention.particles}
        return self._titles & (self._titles_listed_as("AlsoForename", "AlsoSurname") | particles)

    @cached_property
    def _family(self) -> str:
        return words(self._titles_of([terms.FAMILY]))

    @property
    def opens_with_title(self) -> str:
        return f"^{self._preposition}?{words(self._titles)}($|[ -])"

    @property
    def title_in_front(self) -> Ban:
        return self._title_in_front("[^,(]+")

    def _title_in_front(self, name: str) -> Ban:
        sure, like_names = (
            words(self._titles - self._titles_like_names),
            words(self._titles_like_names),
        )
        addresses = words(self._titles_of(_FORMS_OF_ADDRESS) - self._titles_like_names)
        link = f"({self._preposition}|{prefixes(self._particles('', terms.CONJUNCTION))})"
        offices = words(self._titles - self._titles_of([terms.NOBILITY]))
        return Ban(
            f"^{sure} ({name}|[^,(]+, )"
            f"|^{like_names} {name}{self._only_dates}"
            f"|^[^,(]+, {addresses} {CAPITAL}",
            f"^{sure} {link}[^,(]+, {CAPITAL}"  # Madre de Dios, Efrén de la
            f"|^{offices} {self._preposition}[^,(]+{self._only_dates}"  # a title and no name
            f"|^[^,(]+, {addresses} {sure}{_END}",  # two titles in a row
        )

    @cached_property
    def _wrong_forms(self) -> set[str]:
        """Return the forms of titles that this convention does not use in headings."""
        titles = self._convention.titles
        elements = {title.element for title in titles.values()} - {terms.ORDER, terms.QUALIFIER}
        forms = _in_both_cases(
            form for form, element in self._title_elements.items() if element in elements
        )
        right = (t.heading_form for key, t in titles.items() if key == title_key(t.heading_form))
        return spellings(forms) - spellings(right)

    @property
    def opens_with_wrong_title(self) -> str:
        return f"^{either(exactly(f) for f in self._wrong_forms if f[0].isupper())}($|[ -])"

    @property
    def wrong_title(self) -> Ban:
        wrong = self._wrong_title(", ", self._wrong_forms)
        return Ban(f"{wrong}|{self._wrong_mark}", self._title_exceptions)

    def _wrong_title(self, before: str, forms: Iterable[str]) -> str:
        return f"{before}{either(map(exactly, forms))}({_END}| {self._preposition})"

    @property
    def _title_exceptions(self) -> str:
        """Match the exceptions: a consort's heading quotes the ruler's, and a name in religion
        has its own rule.
        """
        consort = words(self._titles_of([terms.CONSORT]))
        address = words(self._titles_of(_FORMS_OF_ADDRESS) - self._wrong_forms)
        forms = {title.heading_form for title in self._convention.titles.values()}
        # The full stop of a right abbreviation must not be read as the end of a wrong one.
        abbreviated = words(
            f for f in forms - self._wrong_forms if f.endswith(".") and f[:-1] in self._wrong_forms
        )
        return rf" {consort} {self._preposition}[^,]+, |^[^,(]+, {address} \(|, {abbreviated}$"

    @cached_property
    def _wrong_mark(self) -> str:
        """Match brackets where the convention has a comma, or the other way round."""
        rules = self._convention.rules
        return either(
            [
                self._misplaced(terms.FAMILY, rules, ""),
                # Straight after the first comma, an order's initials could be those of forenames.
                self._misplaced(terms.ORDER, filter(_inverts, rules), "^[^,(]+, [^(]+"),
            ]
        )

    def _misplaced(self, element: str, rules: Iterable[Rule], before: str) -> str:
        written = [part for rule in rules for part in rule.parts]
        written += [(usage.mark, usage.element) for usage in self._convention.additions]
        marks = {mark for mark, other in written if other == element}
        titles = self._convention.titles.values()
        forms = words(title.heading_form for title in titles if title.element == element)
        if marks == {" ("}:
            return f"{before}, {forms}{_END}"
        return rf"{before} \({forms}\)" if marks == {", "} else NOTHING


def _inverts(rule: Rule) -> bool:
    """Tell whether the forenames follow the surnames, after a comma."""
    elements = (element for _, element in rule.parts if element != terms.PHRASE)
    under_surname = next(elements, "") in (terms.SURNAME, terms.FULL_SURNAME)
    return under_surname and (", ", terms.FORENAME) in rule.parts


def _in_both_cases(forms: Iterable[str]) -> set[str]:
    return {first + form[1:] for form in forms for first in (form[0].upper(), form[0].lower())}


class AssumedPatterns(Patterns):
    """Patterns for records that name no convention, where the heading is the only evidence."""

    @cached_property
    def direct_order(self) -> Ban:
        """Ban a common forename before a common surname, or before words that are no byname."""
        if not _inverts(self.surname_rule):
            return Ban(NOTHING)
        forenames, surnames = _common_names()
        return Ban(
            f"^{forenames} ({surnames}|[^,( ]+ [^,(]+){self._only_dates}",
            f"{self._byname}|^{forenames}( {forenames})+{self._only_dates}",
        )

    @property
    def perhaps_direct_order(self) -> Ban:
        if not _inverts(self.surname_rule):
            return Ban(NOTHING)
        article = prefixes(self._particles(_IN_FRONT, terms.ARTICLE))
        return Ban(
            f"^[^,( ]+ [^,(]+{self._only_dates}",
            f"{self._byname}|^{article}|{self.direct_order.pattern}"
            f"|{self.sure_title_in_front.pattern}",
        )

    @cached_property
    def _byname(self) -> str:
        """Match forenames with a place, an appellation, a sobriquet or a numeral."""
        place = prefixes(self._words("PlacePreposition", "ElidedPlacePreposition"))
        saint = prefixes(self._particles(_IN_FRONT, terms.BOUND_PREFIX))
        appellation = words(self._words("ReligiousAppellation", "SufficientAppellation"))
        sobriquet = prefixes(self._words("SobriquetArticle"))
        return (
            f"^({CAPITAL}[^,( ]* )+({place}{saint}?[^,( ]+|{appellation}|{sobriquet}[^,(]+"
            f"|[IVX]+{words(self._words('NumeralSuffix'))}?){self._only_dates}"
        )

    @cached_property
    def sure_title_in_front(self) -> Ban:
        """Allow a title and one word, since Fray Mocho is a phrase and San Martín a surname."""
        return self._title_in_front("[^,( ]+ [^,(]+")

    @property
    def sure_wrong_title(self) -> Ban:
        """After a surname, a capitalised word that could be a forename is taken for one."""
        known = self._convention.titles
        names = spellings(self._titles_listed_as("AlsoForename", "AlsoSurname"))
        doubtful = {
            form
            for form in self._wrong_forms
            if form[0].isupper() and (form in names or title_key(form) not in known)
        }
        no_forename_there = f"(,[^,]*|^{_common_names()[0]}( [^,]*)?| [IVX]+), "
        return Ban(
            f"{self._wrong_title(', ', self._wrong_forms - doubtful)}"
            f"|{self._wrong_title(no_forename_there, doubtful)}|{self._wrong_mark}",
            self._title_exceptions,
        )


@cache
def _common_names() -> tuple[str, str]:
    """Return patterns for the commonest forenames and for the commonest surnames."""
    lines = (line.split("\t") for line in COUNTS.read_text("utf-8").splitlines())
    counts = {
        key: Bearers(*map(int, numbers)) for key, *numbers in lines if numbers and key.isalpha()
    }
    forenames = ((b.forename, key) for key, b in counts.items() if b.forename > b.surname)
    surnames = ((b.surname, key) for key, b in counts.items() if b.surname > 50 * b.forename)
    return (
        folded_words(key for _, key in heapq.nlargest(_COMMON_NAMES, forenames)),
        folded_words(key for _, key in heapq.nlargest(_COMMON_NAMES, surnames)),
    )

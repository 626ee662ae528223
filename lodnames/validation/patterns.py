"""What a heading looks like when it breaks a convention, worked out from the convention."""

from collections.abc import Iterable
from functools import cached_property

from lodnames.conventions import Convention, Conventions, Rule, terms
from lodnames.conventions.model import title_key
from lodnames.headings.selection import select_rule
from lodnames.rdf.namespaces import DCT
from lodnames.text import fold, tidy
from lodnames.validation.expressions import (
    CAPITAL,
    NOTHING,
    Ban,
    any_case,
    either,
    exactly,
    prefixes,
    spellings,
    words,
)

_END = r"($|,| \()"  # of one element of a heading
IN_FRONT = "InFront"
_FORMS = ("headingForm", "spokenForm", "feminineForm", "feminineSpokenForm")
_DATE_MARKS = ("BornMark", "DiedMark", "ActiveMark", "CircaMark")
_NEVER_SPOKEN_FIRST = (terms.FAMILY, terms.QUALIFIER, terms.ORDER, terms.CONSORT)
_FORMS_OF_ADDRESS = ("ReligiousAddress", "Courtesy")


class Patterns:
    """For the records that name the convention, whose other statements settle doubtful words."""

    def __init__(self, convention: Convention, conventions: Conventions) -> None:
        self._convention, self._graph = convention, conventions.graph
        self.iri, self.tag, self.language = convention.iri, convention.tag, convention.language
        self.source = self._graph[self.iri].value(DCT + "source") or convention.labels["en"]
        self.surname_rule = self._rule_for()
        self.preposition_rule = self._rule_for(terms.OPENS_WITH_PREPOSITION)
        self.article_rule = self._rule_for(terms.OPENS_WITH_ARTICLE)

    # Rules

    def _rule_for(self, *traits: str) -> Rule:
        return select_rule(frozenset([terms.ALWAYS, terms.SURNAME, *traits]), "", self._convention)

    def rules_under(self, *entries: str) -> list[str]:
        return sorted({rule.iri for rule in self._convention.rules if rule.entry in entries})

    def inverting_rules(self, *entries: str) -> list[str]:
        return sorted({r.iri for r in self._convention.rules if r.entry in entries and inverts(r)})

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
            for placement in (IN_FRONT, terms.BEHIND_UNLESS_CAPITALISED)
            for form in self._particles(placement)
            if any(fold(form).startswith(fold(short) + " ") for short in moving)
        ]
        return Ban(
            f"^({opening}|{prefixes(foreign)})[^,(]+,",
            f"^{prefixes(longer, any_case)}|^[^,]+, ({self._dates}|{self._family}{_END})",
        )

    @property
    def prefix_behind(self) -> Ban:
        articles = words(self._particles(IN_FRONT, terms.ARTICLE), any_case)
        # With a capital these may be forenames, as Della is.
        prepositions = words(map(str.lower, self._particles(IN_FRONT, terms.PREPOSITION)))
        moving = self._particles(terms.BEHIND) + self._particles(terms.BEHIND_UNLESS_CAPITALISED)
        forenames = "^[^,(]+, ([^,(]+ )?"
        return Ban(
            f"{forenames}({articles}|{prepositions}){_END}",
            f"{forenames}{words([form for form in moving if ' ' in form], any_case)}{_END}"
            r"|^[^,(]+,[^,(]* [^ ]\.$",  # an initial, and no article with a final stop
        )

    @property
    def lone_article(self) -> str:
        return f"^{words(self._particles(IN_FRONT, terms.ARTICLE))}$"

    # Order

    @cached_property
    def _dates(self) -> str:
        marks = words(self._words(*_DATE_MARKS))
        return rf"({marks} ?)*([-¿\[]?[0-9]|{words(self._words('CenturyMark'))} ?[IVX0-9])"

    @cached_property
    def _only_dates(self) -> str:
        """The end of a heading in which nothing but dates follows the name."""
        return rf"($|(, | \(){self._dates})"

    @property
    def not_inverted(self) -> str:
        titles = words(self._titles - self._also("AlsoForename"))
        titled = f", {titles}({_END}| {self._preposition})"
        return rf"^[^,( ]+ [^,(]+( \([^)]*\))?({self._only_dates}|{titled})"

    # Titles

    def _words(self, *roles: str) -> list[str]:
        return [form for role in roles for form in self._convention.words(role).values()]

    @cached_property
    def _spoken(self) -> dict[str, str]:
        """Every form of every convention's titles, with its element."""
        return {
            tidy(form): title.name("element")
            for title in self._graph.instances("Title")
            for property in _FORMS
            for form in title.values(property)
        }

    @cached_property
    def _titles(self) -> set[str]:
        return self._titles_of(set(self._spoken.values()) - set(_NEVER_SPOKEN_FIRST))

    def _titles_of(self, elements: Iterable[str]) -> set[str]:
        """As this convention knows them, with a capital and without."""
        wanted = set(elements)
        return _cased(form for form, element in self._known.items() if element in wanted)

    @cached_property
    def _known(self) -> dict[str, str]:
        titles = self._convention.titles
        return {f: titles[key].element for f in self._spoken if (key := title_key(f)) in titles}

    def _also(self, *roles: str) -> set[str]:
        """The capitalised titles that people bear as names."""
        keys = {key for role in roles for key in self._convention.words(role)}
        return {form for form in _cased(self._spoken) if fold(form) in keys and form[0].isupper()}

    @cached_property
    def _borne(self) -> set[str]:
        particles = {form for form in self._titles if fold(form) in self._convention.particles}
        return self._titles & (self._also("AlsoForename", "AlsoSurname") | particles)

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
        sure, borne = words(self._titles - self._borne), words(self._borne)
        addresses = words(self._titles_of(_FORMS_OF_ADDRESS) - self._borne)
        link = f"({self._preposition}|{prefixes(self._particles('', terms.CONJUNCTION))})"
        offices = words(self._titles - self._titles_of([terms.NOBILITY]))
        return Ban(
            f"^{sure} ({name}|[^,(]+, )"
            f"|^{borne} {name}{self._only_dates}"
            f"|^[^,(]+, {addresses} {CAPITAL}",
            f"^{sure} {link}[^,(]+, {CAPITAL}"  # Madre de Dios, Efrén de la
            f"|^{offices} {self._preposition}[^,(]+{self._only_dates}"  # a title and no name
            f"|^[^,(]+, {addresses} {sure}{_END}",  # two titles in a row
        )

    @cached_property
    def _wrong_forms(self) -> set[str]:
        """Spoken forms, and other countries' forms of the titles that this one has its own for."""
        titles = self._convention.titles
        elements = {title.element for title in titles.values()} - {terms.ORDER, terms.QUALIFIER}
        forms = _cased(form for form, element in self._spoken.items() if element in elements)
        right = (t.heading_form for key, t in titles.items() if key == title_key(t.heading_form))
        return spellings(forms) - spellings(right)

    @property
    def opens_with_wrong_title(self) -> str:
        return f"^{either(exactly(f) for f in self._wrong_forms if f[0].isupper())}($|[ -])"

    @property
    def wrong_title(self) -> Ban:
        wrong = self._wrong_title(", ", self._wrong_forms)
        return Ban(f"{wrong}|{self._wrong_mark}", self._titled_otherwise)

    def _wrong_title(self, before: str, forms: Iterable[str]) -> str:
        return f"{before}{either(map(exactly, forms))}({_END}| {self._preposition})"

    @property
    def _titled_otherwise(self) -> str:
        """A consort's heading quotes the ruler's; a name in religion has a rule of its own."""
        consort = words(self._titles_of([terms.CONSORT]))
        address = words(self._titles_of(_FORMS_OF_ADDRESS) - self._wrong_forms)
        forms = {title.heading_form for title in self._convention.titles.values()}
        # The stop of a right abbreviation is no final stop after a wrong one.
        abbreviated = words(
            f for f in forms - self._wrong_forms if f.endswith(".") and f[:-1] in self._wrong_forms
        )
        return rf" {consort} {self._preposition}[^,]+, |^[^,(]+, {address} \(|, {abbreviated}$"

    @cached_property
    def _wrong_mark(self) -> str:
        """Brackets where the convention has a comma, or the other way round."""
        rules = self._convention.rules
        return either(
            [
                self._misplaced(terms.FAMILY, rules, ""),
                # Straight after the first comma, an order's initials could be those of forenames.
                self._misplaced(terms.ORDER, filter(inverts, rules), "^[^,(]+, [^(]+"),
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


def inverts(rule: Rule) -> bool:
    """Whether the forenames follow the surnames, after a comma."""
    elements = (element for _, element in rule.parts if element != terms.PHRASE)
    under_surname = next(elements, "") in (terms.SURNAME, terms.FULL_SURNAME)
    return under_surname and (", ", terms.FORENAME) in rule.parts


def reversed_years() -> list[Ban]:
    """No digit of the second year is the lower, unless one before it is the higher.

    Patterns, since a query for each record would double the time of a validation.
    """

    def differing(places: Iterable[int], *, second_is_lower: bool) -> str:
        pairs = [(f"{d}", f"[0-{d - 1}]") for d in range(1, 10)]
        spans = (
            r"\??-".join(
                "[0-9]" * place + digit + "[0-9]" * (3 - place)
                for digit in (pair if second_is_lower else reversed(pair))
            )
            for place in places
            for pair in pairs
        )
        return rf"(, | \(){either(spans)}\??\)?$"

    return [
        Ban(
            differing([place], second_is_lower=True), differing(range(place), second_is_lower=False)
        )
        for place in range(4)
    ]


def _cased(forms: Iterable[str]) -> set[str]:
    return {first + form[1:] for form in forms for first in (form[0].upper(), form[0].lower())}

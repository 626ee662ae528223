"""Write a heading: choose the rule for a name, and fill its template with the name's elements."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from msgspec import Struct

from lodnames.conventions import Convention, Rule, TitleForm, terms
from lodnames.errors import RefusedNameError
from lodnames.names.name import Link, Name, Segment, join_parts
from lodnames.names.split import last_surname
from lodnames.names.titles import split_designation
from lodnames.text import memoize

DATE_STYLES = ("comma", "parentheses")

_ENTRIES = {
    terms.SURNAME: "surname",
    terms.FULL_SURNAME: "surname",
    terms.DESIGNATION: "title",
    terms.PHRASE: "phrase",
}
_NAME_PROPER = frozenset([*_ENTRIES, terms.FORENAME, terms.PREFIX, terms.NUMERAL, terms.BYNAME])


class Template(Struct, frozen=True, gc=False):
    """A template lists a heading's elements in order, with patterns for `str.format` to fill."""

    elements: tuple[str, ...]
    marks: tuple[str, ...]  # the punctuation before each element
    positions: tuple[int, ...]  # of each element among the texts
    whole: str
    name_proper: str
    additions: str


class Heading(Struct, frozen=True, gc=False):
    text: str
    rule: Rule
    template: Template
    texts: tuple[str, ...]  # of the name's elements, including any that the heading leaves out

    @classmethod
    def of_parts(cls, text: str, rule: Rule, parts: Sequence[Segment]) -> "Heading":
        """Keep a heading that someone else wrote."""
        elements, marks, texts = zip(*parts, strict=True)
        return cls(text, rule, _compile_template(elements, marks, range(len(texts))), texts)

    @property
    def parts(self) -> list[Segment]:
        texts = [self.texts[position] for position in self.template.positions]
        return list(map(Segment, self.template.elements, self.template.marks, texts))

    @property
    def entry_element(self) -> str:
        return self.texts[self.template.positions[0]]

    @property
    def entry(self) -> str:
        """What the heading is entered under: forename, surname, title or phrase."""
        return _ENTRIES.get(self.template.elements[0], "forename")

    @property
    def preferred_name(self) -> str:
        """The heading without its additions."""
        return self.template.name_proper.format(*self.texts).lstrip(", ") or self.text

    @property
    def additions(self) -> str:
        """The text that follows the name proper, without a fuller form."""
        return self.template.additions.format(*self.texts)

    @property
    def date_style(self) -> str:
        in_brackets = (self.template.elements[-1], self.template.marks[-1]) == (terms.DATES, " (")
        return "parentheses" if in_brackets else "comma"


def make_heading(name: Name, convention: Convention, date_style: str = "comma") -> Heading:
    """Write the heading of a name. Every heading that lodnames forms is written here."""
    rule, traits = choose_rule(name, convention)
    elements = _write_elements(name, rule, convention, date_style)
    template = _template_for(rule, convention, traits, date_style, *elements)
    texts = tuple(elements.values())
    return Heading(template.whole.format(*texts), rule, template, texts)


def join_segments(segments: Iterable[tuple[str, str, str]]) -> str:
    return "".join([f" ({text})" if mark == " (" else mark + text for _, mark, text in segments])


def _write_elements(
    name: Name, rule: Rule, convention: Convention, date_style: str
) -> dict[str, str]:
    """Return the text of each element that the name has."""
    texts = {terms.FORENAME: name.forenames} if name.forenames else {}
    if surnames := name.surnames:
        texts[terms.SURNAME] = texts[terms.FULL_SURNAME] = whole = join_parts(surnames)
        under_last = rule.entered_under == terms.LAST_SURNAME
        start = last_surname(surnames, convention) if under_last else 0
        first = surnames[start]
        if first.prefix and not start and terms.PREFIX not in rule.elements:
            # The rule has no place for the prefix behind the forenames, so it stays in front.
            texts[terms.SURNAME] = whole[0].upper() + whole[1:]
        elif start or first.particles:
            rest = join_parts(surnames[start + 1 :])
            texts[terms.SURNAME] = f"{first.entry_form} {rest}".rstrip()
            if prefix := f"{join_parts(surnames[:start])} {first.prefix}".strip():
                texts[terms.PREFIX] = prefix
    if name.numeral:
        texts[terms.NUMERAL] = name.numeral
    if name.byname:
        texts[terms.BYNAME] = name.byname
    if name.phrase:
        texts[terms.PHRASE] = name.phrase
    if name.fuller_addition:
        texts[terms.FULLER_FORM] = name.fuller_addition
    for title in name.titles:
        element = title.form.element
        if rule.entry == "title" and element == terms.NOBILITY and element not in texts:
            title, texts[terms.DESIGNATION] = split_designation(title, convention)
        texts[element] = f"{texts[element]}, {title.text}" if element in texts else title.text
    if name.dates:
        dates = name.dates.text
        texts[terms.DATES] = dates + " " if date_style != "comma" and dates[-1] == "-" else dates
    return texts


@lru_cache(maxsize=4096)
def _template_for(
    rule: Rule, convention: Convention, traits: frozenset[str], date_style: str, *present: str
) -> Template:
    """Lay out the rule's elements that are `present`, then the additions for such a name."""
    marks: dict[str, str] = {}
    owed = ""  # the comma of an absent element
    for mark, element in rule.parts:
        if element in present:
            marks[element], owed = owed if owed and mark == " " else mark, ""
        elif mark.startswith(","):
            owed = mark
    if next(iter(marks), terms.FORENAME) not in _ENTRIES:
        traits |= {terms.UNDER_FORENAME}
    for usage in convention.additions:
        if usage.element in present and (usage.included_when & traits or not marks):
            marks.setdefault(usage.element, usage.mark)
    if not marks:
        raise RefusedNameError(f"the rule <{rule.iri}> writes no element that this name has")
    if date_style == "parentheses" and terms.DATES in marks:
        marks[terms.DATES] = " ("
    marks[next(iter(marks))] = ""
    return _compile_template(tuple(marks), tuple(marks.values()), map(present.index, marks))


def _compile_template(
    elements: tuple[str, ...], marks: tuple[str, ...], positions: Iterable[int]
) -> Template:
    positions = tuple(positions)
    slots = [
        Segment(element, mark.replace("{", "{{").replace("}", "}}"), f"{{{position}}}")
        for element, mark, position in zip(elements, marks, positions, strict=True)
    ]
    proper = [slot for slot in slots if slot.element in _NAME_PROPER]
    added = [s for s in slots if s.mark and s not in proper and s.element != terms.FULLER_FORM]
    return Template(elements, marks, positions, *map(join_segments, (slots, proper, added)))


class _Outline(Struct, frozen=True, gc=False):
    """The choice of a rule depends only on this. A million names have a few hundred outlines."""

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

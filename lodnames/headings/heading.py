"""A name written out by its rule."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from msgspec import Struct

from lodnames.conventions import Convention, Rule, terms
from lodnames.errors import RefusedNameError
from lodnames.headings.selection import Outline, outline_of, select_rule, traits_of
from lodnames.names.name import Name
from lodnames.names.segments import Part
from lodnames.names.titles import split_designation
from lodnames.names.units import text_of

DATE_STYLES = ("comma", "parentheses")

_ENTRIES = {
    terms.SURNAME: "surname",
    terms.FULL_SURNAME: "surname",
    terms.DESIGNATION: "title",
    terms.PHRASE: "phrase",
}
NAME_PROPER = frozenset([*_ENTRIES, terms.FORENAME, terms.PREFIX, terms.NUMERAL, terms.BYNAME])


class Layout(Struct, frozen=True, gc=False):
    """The elements of a heading in their order, each after its punctuation."""

    elements: tuple[str, ...]
    marks: tuple[str, ...]
    template: str  # the same, for str.format


class Heading(Struct, frozen=True, gc=False):
    text: str
    rule: Rule
    layout: Layout
    texts: Sequence[str]  # one for each element

    @classmethod
    def of_parts(cls, text: str, rule: Rule, parts: Sequence[Part]) -> "Heading":
        elements, marks, texts = zip(*parts, strict=True)
        return cls(text, rule, Layout(elements, marks, ""), texts)

    @property
    def parts(self) -> list[Part]:
        return list(map(Part, self.layout.elements, self.layout.marks, self.texts))

    @property
    def entry_element(self) -> str:
        return self.texts[0]

    @property
    def entry(self) -> str:
        """What it is entered under: forename, surname, title or phrase."""
        return _ENTRIES.get(self.layout.elements[0], "forename")

    @property
    def preferred_name(self) -> str:
        """The heading without its additions."""
        layout = self.layout
        if layout.template and NAME_PROPER.issuperset(layout.elements[:-1]):
            if layout.elements[-1] in NAME_PROPER:
                return self.text
            if layout.marks[-1] == ", ":  # as dates follow
                return self.text[: -len(self.texts[-1]) - 2]
        parts = zip(self.layout.elements, self.layout.marks, self.texts, strict=True)
        return written_out([p for p in parts if p[0] in NAME_PROPER]).lstrip(", ") or self.text

    @property
    def date_style(self) -> str:
        in_brackets = (self.layout.elements[-1], self.layout.marks[-1]) == (terms.DATES, " (")
        return "parentheses" if in_brackets else "comma"

    @property
    def additions(self) -> str:
        """All that follows the name proper, save a fuller form, as it is written."""
        parts = zip(self.layout.elements, self.layout.marks, self.texts, strict=True)
        return written_out(
            [p for p in parts if p[1] and p[0] not in NAME_PROPER and p[0] != terms.FULLER_FORM]
        )


def written_out(parts: Iterable[tuple[str, str, str]]) -> str:
    return "".join([f" ({text})" if mark == " (" else mark + text for _, mark, text in parts])


def make_heading(name: Name, convention: Convention, date_style: str = "comma") -> Heading:
    rule, traits = _choice(outline_of(name), convention)
    present = _element_texts(name, rule, convention)
    if name.dates:
        dates = name.dates.text
        present[terms.DATES] = dates + " " if date_style != "comma" and dates[-1] == "-" else dates
    layout = _layout(rule, convention, traits, tuple(present), date_style)
    texts = [present[element] for element in layout.elements]
    return Heading(layout.template.format(*texts), rule, layout, texts)


@lru_cache(maxsize=4096)
def _choice(outline: Outline, convention: Convention) -> tuple[Rule, frozenset[str]]:
    traits = traits_of(outline)
    return select_rule(traits, outline.entry, convention), traits


def _element_texts(name: Name, rule: Rule, convention: Convention) -> dict[str, str]:
    """The text of each element that the name has."""
    texts = {terms.FORENAME: name.forenames} if name.forenames else {}
    if surnames := name.surnames:
        texts[terms.SURNAME] = texts[terms.FULL_SURNAME] = text_of(surnames)
        start = _last_surname(name, convention) if rule.entered_under == terms.LAST_SURNAME else 0
        first = surnames[start]
        if first.prefix and not start and all(part != terms.PREFIX for _, part in rule.parts):
            # The rule has no place for the prefix behind, so it stays in front.
            texts[terms.SURNAME] = texts[terms.SURNAME][0].upper() + texts[terms.SURNAME][1:]
        elif start or first.particles:
            texts[terms.SURNAME] = f"{first.entry_form} {text_of(surnames[start + 1 :])}".rstrip()
            if prefix := f"{text_of(surnames[:start])} {first.prefix}".strip():
                texts[terms.PREFIX] = prefix
    if name.numeral or name.byname or name.phrase or name.fuller_addition:
        rarer = {
            terms.NUMERAL: name.numeral,
            terms.BYNAME: name.byname,
            terms.PHRASE: name.phrase,
            terms.FULLER_FORM: name.fuller_addition,
        }
        texts |= {element: text for element, text in rarer.items() if text}
    for title in name.titles:
        element = title.form.element
        if rule.entry == "title" and element == terms.NOBILITY and element not in texts:
            title, texts[terms.DESIGNATION] = split_designation(title, convention)
        texts[element] = f"{texts[element]}, {title.text}" if element in texts else title.text
    return texts


def _last_surname(name: Name, convention: Convention) -> int:
    kinship = convention.words("KinshipWord")
    surnames = enumerate(name.surnames)
    return max((i for i, u in surnames if u.word not in kinship and not u.is_initial), default=0)


@lru_cache(maxsize=4096)
def _layout(
    rule: Rule,
    convention: Convention,
    traits: frozenset[str],
    present: tuple[str, ...],
    date_style: str,
) -> Layout:
    """The rule's parts, then the additions that the convention shows for such a name."""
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
    escaped = (mark.replace("{", "{{").replace("}", "}}") for mark in marks.values())
    template = written_out(("", mark, "{}") for mark in escaped)
    return Layout(tuple(marks), tuple(marks.values()), template)

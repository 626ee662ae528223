"""A name written out by its rule."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from lodnames.conventions import Convention, Rule, terms
from lodnames.headings.selection import select_rule, traits_of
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


class Heading(NamedTuple):
    text: str
    parts: tuple[Part, ...]
    rule: Rule

    @property
    def entry_element(self) -> str:
        return self.parts[0].text

    @property
    def entry(self) -> str:
        """What it is entered under: forename, surname, title or phrase."""
        return _ENTRIES.get(self.parts[0].element, "forename")

    @property
    def preferred_name(self) -> str:
        """The heading without its additions."""
        return written_out(part for part in self.parts if part.element in NAME_PROPER).lstrip(", ")

    @property
    def date_style(self) -> str:
        return "parentheses" if self.parts[-1][:2] == (terms.DATES, " (") else "comma"

    @property
    def additions(self) -> tuple[Part, ...]:
        return tuple(part for part in self.parts[1:] if part.element not in NAME_PROPER)


def written_out(parts: Iterable[Part]) -> str:
    return "".join([f" ({text})" if mark == " (" else mark + text for _, mark, text in parts])


def make_heading(name: Name, convention: Convention, date_style: str = "comma") -> Heading:
    traits = traits_of(name)
    rule = select_rule(traits, name.entry, convention)
    texts = _element_texts(name, rule, convention)
    parts = [
        Part(element, mark, texts[element])
        for mark, element in _layout(rule, convention, traits, tuple(texts))
    ]
    if not parts:
        parts = [Part(terms.PHRASE, "", " ".join(title.text for title in name.titles))]
    if date_style == "parentheses" and parts[-1].element == terms.DATES:
        dates = parts[-1].text
        parts[-1] = Part(terms.DATES, " (", dates + " " * dates.endswith("-"))
    return Heading(written_out(parts), tuple(parts), rule)


def _element_texts(name: Name, rule: Rule, convention: Convention) -> dict[str, str]:
    """The text of each element that the name has."""
    texts = {}
    if name.forenames:
        texts[terms.FORENAME] = name.forenames
    if surnames := name.surnames:
        start = _last_surname(name, convention) if rule.entered_under == terms.LAST_SURNAME else 0
        first = surnames[start]
        texts[terms.FULL_SURNAME] = name.full_surname
        texts[terms.SURNAME] = " ".join(
            [first.entry_form, *[u.text for u in surnames[start + 1 :]]]
        )
        if start or first.prefix:
            texts[terms.PREFIX] = f"{text_of(surnames[:start])} {first.prefix}".strip()
    for element, text in (
        (terms.NUMERAL, name.numeral),
        (terms.BYNAME, name.byname),
        (terms.PHRASE, name.phrase),
        (terms.FULLER_FORM, name.fuller_addition),
        (terms.DATES, name.dates and name.dates.text),
    ):
        if text:
            texts[element] = text
    for title in name.titles:
        element = title.form.element
        if rule.entry == "title" and element == terms.NOBILITY and element not in texts:
            title, texts[terms.DESIGNATION] = split_designation(title, convention)
        texts[element] = f"{texts[element]}, {title.text}" if element in texts else title.text
    return texts


def _last_surname(name: Name, convention: Convention) -> int:
    kinship = convention.words("KinshipWord")
    indexes = (
        i
        for i, unit in enumerate(name.surnames)
        if unit.word not in kinship and not unit.is_initial
    )
    return max(indexes, default=0)


@lru_cache(maxsize=4096)
def _layout(
    rule: Rule, convention: Convention, traits: frozenset[str], present: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    """The punctuation and elements to write: the rule's parts, then the convention's additions."""
    layout: list[tuple[str, str]] = []
    owed = ""  # the comma of an absent element
    for mark, element in rule.parts:
        if element in present:
            layout.append((owed if owed and mark == " " else mark, element))
            owed = ""
        elif mark.startswith(","):
            owed = mark
    if not layout or layout[0][1] not in _ENTRIES:
        traits |= {terms.UNDER_FORENAME}
    placed = {element for _, element in layout}
    layout += [
        (usage.mark, usage.element)
        for usage in convention.additions
        if usage.element in present and usage.element not in placed and usage.included_when & traits
    ]
    return tuple((mark if index else "", element) for index, (mark, element) in enumerate(layout))

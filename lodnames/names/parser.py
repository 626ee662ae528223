"""From text to a Name: the stages, in their order."""

import re
from functools import cache, cached_property

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.errors import RefusedNameError
from lodnames.model import Row
from lodnames.names import screening
from lodnames.names.additions import read_additions, split_nickname
from lodnames.names.direct import read_direct, read_untitled
from lodnames.names.endings import without_endings
from lodnames.names.grouping import written
from lodnames.names.inverted import (
    is_under_title,
    read_inverted,
    read_under_title,
    read_untitled_inverted,
)
from lodnames.names.knowledge import Knowledge
from lodnames.names.name import Name, Title
from lodnames.names.segments import Part, split_segments
from lodnames.names.words import NUMERALS, Case, Word, particle_words, split_words
from lodnames.text import fold

# Letters of the Latin alphabets, with no punctuation but that of words and at most one comma.
_WORDS = r"[A-Za-zÀ-ÖØ-öø-ž][A-Za-zÀ-ÖØ-öø-ž .-]*"
_ORDINARY = re.compile(rf"{_WORDS}(?:, {_WORDS})?")
_SUSPECT_ROLES = (
    "CorporateWord",
    "NoName",
    "RelatorWord",
    "CenturyMark",
    "InitialOrTitle",
    "AliasMark",
    "Ordinal",
)


class Parser(Knowledge):
    def parse(self, text: str, hints: Row, screened: bool = True) -> Name:
        """Read tidy text. Unless `screened`, it is taken to name one person, whatever it says."""
        return self.parse_ordinary(text, hints, screened) or self.parse_fully(text, hints, screened)

    def parse_ordinary(self, text: str, hints: Row, screened: bool) -> Name | None:
        """Most names hold no word or mark that the other stages look for, and can skip them."""
        if hints.entry or hints.kind or hints.place or hints.forenames or hints.surnames:
            return None
        first, comma, second = text.partition(", ")
        if not _ORDINARY.fullmatch(text) or " -" in text or "- " in text:
            return None
        shortened = screening.ABBREVIATED.findall(text) if "." in text else ()
        if any(comma or fold(short) not in self.convention.titles for short in shortened):
            return None
        head = split_words(first, self.convention, text)
        forenames = split_words(second, self.convention, text) if comma else []
        words = head + forenames
        keys = [word.key for word in words]
        if shortened or not self.notable.isdisjoint(keys):
            only_titled = not comma and self._suspect.isdisjoint(keys)
            return read_direct(words, (), hints, self, screened) if only_titled else None
        if not comma:
            undeclined = without_endings(words, self) == words
            return read_untitled(words, hints, self, screened) if undeclined else None
        may_be_whole = len(head) > 1 and self.is_forename(head[0].key)
        if may_be_whole or forenames[0].key in particle_words(self.convention):
            return None  # what follows the comma may be an addition, or a second person
        return read_untitled_inverted(head, forenames, self)

    @cached_property
    def notable(self) -> frozenset[str]:
        """Every word that could begin a title, or be a reason to refuse or to doubt a name."""
        return self._suspect | _title_words(self.convention)

    @cached_property
    def _suspect(self) -> frozenset[str]:
        return _suspect_words(self.convention)

    def parse_fully(self, text: str, hints: Row, screened: bool) -> Name:
        if screened:
            screening.screen_text(text, self)
        whole = text
        text, nickname = split_nickname(text, self.convention)
        parts = split_segments(
            text, self, direct=hints.entry == "forename" and hints.heading == text
        )
        if not parts or not any(map(str.isalpha, parts[0].text)):
            raise RefusedNameError("no name: it does not begin with a word")
        if screened:
            screening.screen_segments(parts, self)
        added = read_additions(parts[1:], text, self.convention)
        name = self._name_proper(parts, text, added.titles, hints, screened)
        name = replace(
            name,
            dates=added.dates,
            nickname=nickname or name.nickname,
            fuller_addition=added.fuller_form,
        )
        if added.fuller_form:
            name = name.having(terms.TYPED_IN_HEADING)
        oddities = screening.oddities(whole, name, self) if screened else ()
        for reason in (*oddities, *added.flags):
            name = name.flagged(reason)
        return name

    def _name_proper(
        self, parts: list[Part], whole: str, titles: tuple[Title, ...], hints: Row, screened: bool
    ) -> Name:
        def words_of(element: str) -> list[Word]:
            text = " ".join([part.text for part in parts[1:] if part.element == element])
            return split_words(text, self.convention, whole)

        head = split_words(parts[0].text, self.convention, whole) + words_of(terms.SURNAME)
        forenames, byname = words_of(terms.FORENAME), words_of(terms.BYNAME)
        if hints.entry == "phrase":
            pieces = (written(words, self.convention) for words in (head, forenames, byname))
            return Name(phrase=", ".join(filter(None, pieces)), titles=titles)
        if is_under_title(titles, self):
            return read_under_title(head, forenames + byname, titles, hints, self)
        if forenames:
            return read_inverted(head, forenames, titles, self)
        if byname and not self.is_preposition(byname[0]):  # the comma shows that it is a sobriquet
            byname[0] = replace(byname[0], case=Case.LOWER)
        elif byname:  # Cerverí, de Girona
            hints = hints._replace(place=" ".join([word.typed for word in byname]))
        return read_direct(head + byname, titles, hints, self, screened)


def _title_words(convention: Convention) -> frozenset[str]:
    forms = (title.heading_form for title in convention.titles.values())
    words = {*map(_first_word, [*convention.titles, *forms]), *convention.titles, *NUMERALS}
    return _with_stops(words, convention)


def _suspect_words(convention: Convention) -> frozenset[str]:
    words = {_first_word(phrase) for role in _SUSPECT_ROLES for phrase in convention.words(role)}
    words |= {phrase.split()[-1].rstrip(".") for phrase in convention.words("SeveralPeople")}
    return _with_stops(words | screening.no_names(convention), convention)


@cache  # the conventions share most of their words
def _first_word(phrase: str) -> str:
    return re.split(r"[ .]", fold(phrase))[0]


def _with_stops(words: set[str], convention: Convention) -> frozenset[str]:
    endings = ("", ".", *convention.words("NumeralSuffix"))
    return frozenset(word + ending for word in words for ending in endings)

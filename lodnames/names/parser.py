"""From a row to a Name: the stages, in their order."""

import re
from dataclasses import dataclass

from lodnames.conventions import Convention, terms
from lodnames.doubts import doubt
from lodnames.errors import RefusedNameError
from lodnames.names import bynames, screening
from lodnames.names.boundary import Prior
from lodnames.names.bynames import are_forenames, text_of
from lodnames.names.dates import Dates, read_dates
from lodnames.names.division import divided, likeliest_division, stated_cut
from lodnames.names.endings import without_ending
from lodnames.names.lexicon import Lexicon
from lodnames.names.name import Name, Title
from lodnames.names.segments import RELATOR, Part, split_segments
from lodnames.names.titles import (
    bare_title,
    is_plain_surname,
    is_preposition,
    read_titles,
    split_designation,
    split_leading_titles,
    split_trailing_titles,
    written,
)
from lodnames.names.units import Link, Unit
from lodnames.names.words import Case, Word, is_numeral, join, particle_words, split_words, units_of
from lodnames.rows import Row

_NICKNAME = re.compile(
    r"""[(]?["“„«]\s*(?P<quoted>[^"“”«»]+?)\s*["”“»][)]?"""
    r"""|(?<=\s)'(?P<single>[^']+)'(?=[\s,]|$)"""
    r"""|\((?P<bracketed>[^()\d]+)\)(?=\s[^\W\d])"""
)


@dataclass(frozen=True, eq=False)
class Parser:
    convention: Convention
    lexicon: Lexicon
    prior: Prior

    def parse(self, text: str, hints: Row, screened: bool = True) -> Name:
        """Read tidy text. Unless `screened`, it is taken to name one person, whatever it says."""
        if screened:
            screening.screen_text(text, self.convention)
        text, nickname = self._without_nickname(text)
        parts = split_segments(text, self.convention, self.lexicon)
        if not parts or not any(map(str.isalpha, parts[0].text)):
            raise RefusedNameError("no name: there is no word in it")
        if screened:
            screening.screen_segments(parts, self.lexicon)
        added = self._additions(parts, text)
        name = self._name_proper(parts, text, added.titles, hints, screened)
        name = name._replace(
            dates=added.dates,
            nickname=nickname or name.nickname,
            fuller_addition=added.fuller_addition,
            traits=name.traits | added.traits,
        )
        for reason in added.doubts:
            name = name.doubted(reason)
        return name

    def _without_nickname(self, text: str) -> tuple[str, str]:
        found = _NICKNAME.search(text)
        if not found:
            return text, ""
        nickname = found["quoted"] or found["single"] or found["bracketed"]
        rest = " ".join(f"{text[: found.start()]} {text[found.end() :]}".split())
        if not any(map(str.isalpha, rest)):
            return f"{nickname} {rest}".strip(), ""
        return rest, written(split_words(nickname, self.convention, text), self.convention)

    def _additions(self, parts: list[Part], whole: str) -> Name:
        """All that follows the name proper, as a Name that has nothing else."""
        added = Name()
        for element, mark, text in parts[1:]:
            words = split_words(text, self.convention, whole)
            titles = list(added.titles)
            if element in (terms.FORENAME, terms.SURNAME, terms.BYNAME, RELATOR):
                continue
            if element == terms.DATES and not added.dates:
                dates = read_dates(text, self.convention)
                added = added._replace(dates=dates or Dates(text))
                added = added if dates else added.doubted(doubt("UnreadDates", text))
            elif element == terms.FULLER_FORM:
                fuller = text_of(units_of(words, self.convention))
                added = added._replace(fuller_addition=fuller).having(terms.FULLER_FORM_TYPED)
            elif titles and titles[-1].form.element == terms.CONSORT and mark == ", ":
                # The rest is the heading of the ruler whose consort this is.
                ruler = f"{titles[-1].complement}, {written(words, self.convention)}"
                titles[-1] = titles[-1]._replace(complement=ruler)
            elif found := read_titles(words, self.convention):
                titles += found
            elif element == terms.ORDER or is_numeral(text.lower(), self.convention):
                titles.append(bare_title(element, text))
            else:
                titles.append(bare_title(terms.QUALIFIER, f"({text})" if mark == " (" else text))
                added = added.doubted(doubt("UnknownAddition", text))
            added = added._replace(titles=tuple(titles))
        return added

    def _name_proper(
        self, parts: list[Part], whole: str, titles: tuple[Title, ...], hints: Row, screened: bool
    ) -> Name:
        def words_of(*elements: str) -> list[Word]:
            text = " ".join(part.text for part in parts[1:] if part.element in elements)
            return split_words(text, self.convention, whole)

        head = split_words(parts[0].text, self.convention, whole) + words_of(terms.SURNAME)
        forenames, byname = words_of(terms.FORENAME), words_of(terms.BYNAME)
        if hints.entry == "phrase":
            phrase = ", ".join(written(w, self.convention) for w in (head, forenames, byname) if w)
            return Name(phrase=phrase, titles=titles)
        if titles and titles[-1].form.element == terms.NOBILITY and titles[-1].complement:
            style, designation = split_designation(titles[-1], self.convention)
            if (
                (style.complement.split()[-1:]
                and designation.lower() in particle_words(self.convention))
                or (titles[-1].complement.lower() in self.convention.particles)
            ):
                # Santillana, Íñigo López de Mendoza, Marqués de
                complement = join(
                    [titles[-1].complement, written(head, self.convention)], self.convention
                )
                titles = (*titles[:-1], titles[-1]._replace(complement=complement))
                return self._direct(forenames, titles, hints, False).having(terms.KNOWN_BY_TITLE)
        if forenames:
            return self._inverted(head, forenames, titles, hints)
        if byname and is_preposition(byname[0], self.convention):
            hints = hints._replace(place=" ".join(word.typed for word in byname))
        elif titles and terms.RELIGIOUS_LIFE in titles[0].form.signals and not hints.entry:
            # A title set after a name in direct order is the form of a heading under the forename.
            if titles[0].form.element != terms.ORDER:
                return self._direct(head + byname, titles, hints, screened, terms.KNOWN_BY_FORENAME)
        return self._direct(head + byname, titles, hints, screened)

    def _inverted(
        self, head: list[Word], forenames: list[Word], titles: tuple[Title, ...], hints: Row
    ) -> Name:
        leading, forenames = split_leading_titles(forenames, self.convention, self.lexicon)
        titles = (*leading, *titles)
        end = len(forenames)
        while end and self._trails(forenames[end - 1], first=end == 1):
            end -= 1
        moved = [word._replace(case=Case.LOWER, typed=word.key) for word in forenames[end:]]
        if moved and head[0].key in particle_words(self.convention):
            head = [head[0]._replace(case=Case.CAPITAL, typed=head[0].text), *head[1:]]
        last = self.convention.particles.get(moved[0].key) if moved else None
        if last and last.kind == terms.CONJUNCTION:  # Gasset, José Ortega y
            return self._direct([*forenames[:end], *moved, *head], titles, hints, False)
        given = text_of(units_of(self._without_endings(forenames[:end]), self.convention))
        surnames = units_of(self._without_endings([*moved, *head]), self.convention)
        return Name(given, tuple(surnames), titles=titles).having(terms.KNOWN_BY_SURNAME)

    def _trails(self, word: Word, first: bool) -> bool:
        """Whether a word at the end of inverted forenames is a particle of the surname."""
        particle = self.convention.particles.get(word.key)
        if word.key not in particle_words(self.convention) or word.case is Case.LOWER:
            return word.key in particle_words(self.convention)
        bound = particle is not None and particle.kind == terms.BOUND_PREFIX
        return not (first or bound or len(word.key) == 1)

    def _without_endings(self, words: list[Word]) -> list[Word]:
        if not self.convention.words("EndingAfterVowel"):
            return words
        return [without_ending(word, self.convention, self.lexicon) for word in words]

    def _direct(
        self, words: list[Word], titles: tuple[Title, ...], hints: Row, screened: bool, *more: str
    ) -> Name:
        leading, words = split_leading_titles(words, self.convention, self.lexicon)
        words, trailing = split_trailing_titles(words, self.convention, hints.entry == "title")
        titles = (*leading, *trailing, *titles)
        signals = frozenset(more).union(*(title.form.signals for title in titles))
        if hints.kind == "religious":
            signals |= {terms.RELIGIOUS_LIFE, terms.SURNAME_OPTIONAL}
        if hints.entry == "forename":
            signals |= {terms.KNOWN_BY_FORENAME, terms.SURNAME_OPTIONAL}
        words = self._without_endings(words)
        if hints.kind == "family" or any(title.form.element == terms.FAMILY for title in titles):
            return divided(units_of(words, self.convention), 0)._replace(titles=titles)
        name = self._elements(words, signals, hints, screened) if words else Name()
        return name._replace(titles=(*name.titles, *titles))

    def _elements(
        self, words: list[Word], signals: frozenset[str], hints: Row, screened: bool
    ) -> Name:
        convention, lexicon = self.convention, self.lexicon
        under_surname = hints.entry == "surname" or bool(hints.surnames)
        if hints.place and hints.entry != "surname":
            return bynames.with_place(words, hints.place, convention)
        if not under_surname and (
            name := bynames.with_numeral(words, convention, lexicon)
            or bynames.with_sobriquet(words, convention, lexicon)
        ):
            return name
        if len(words) > 2 and len(words[-1].key) > 1 and is_numeral(words[-1].key, convention):
            name = self._elements(words[:-1], signals, hints, screened)  # Paco Ignacio Taibo II
            return name._replace(titles=(bare_title(terms.QUALIFIER, words[-1].text),))
        units = units_of(words, convention)
        if hints.forenames or hints.surnames:
            return self._as_stated(units, signals, hints)
        if screened:
            screening.screen_units(units, lexicon)
        return self._weighed(units, signals, under_surname)

    def _as_stated(self, units: list[Unit], signals: frozenset[str], hints: Row) -> Name:
        forenames, surnames = (
            " ".join(word.text for word in split_words(text, self.convention))
            for text in (hints.forenames, hints.surnames)
        )
        cut = stated_cut(units, forenames, surnames)
        if cut is None:
            column = hints.surnames or hints.forenames
            return self._weighed(units, signals, False).doubted(doubt("PartNotInName", column))
        name = divided(units, cut)
        if (
            not hints.name
            and 1 < cut < len(units)
            and is_plain_surname(units[cut - 1].key, self.lexicon)
        ):
            return name.doubted(
                doubt("SurnameAsForename", units[cut - 1].text), divided(units, cut - 1)
            )
        return name

    def _weighed(self, units: list[Unit], signals: frozenset[str], under_surname: bool) -> Name:
        lexicon = self.lexicon
        if not under_surname:
            if name := bynames.with_appellation(units, signals, self.convention, lexicon):
                return name
            if terms.SURNAME_OPTIONAL in signals and are_forenames(units, lexicon):
                return divided(units, len(units))
        if len(units) > 1:
            return likeliest_division(units, self.prior, lexicon)
        unit = units[0]
        if terms.KNOWN_BY_FORENAME in signals and not under_surname:
            return divided(units, 1)
        known = lexicon.surname_count(unit.word) or lexicon.forename_count(unit.word)
        is_surname = lexicon.forename_probability(unit.word) < 0.5 if known else False
        return divided(units, 0 if under_surname or is_surname or unit.link is not Link.NONE else 1)

"""The patterns for others' records, where the heading is all that there is to go by."""

import heapq
from functools import cache, cached_property

from lodnames.conventions import terms
from lodnames.conventions.model import title_key
from lodnames.names.lexicon import COUNTS, Bearers
from lodnames.validation.expressions import (
    CAPITAL,
    NOTHING,
    Ban,
    folded_words,
    prefixes,
    spellings,
    words,
)
from lodnames.validation.patterns import IN_FRONT, Patterns, inverts

_COMMON = 600  # forenames, and as many surnames


class AssumedPatterns(Patterns):
    @cached_property
    def direct_order(self) -> Ban:
        """A common forename, and then a common surname or several words that are no byname."""
        if not inverts(self.surname_rule):
            return Ban(NOTHING)
        forenames, surnames = _common_names()
        return Ban(
            f"^{forenames} ({surnames}|[^,( ]+ [^,(]+){self._only_dates}",
            f"{self._byname}|^{forenames}( {forenames})+{self._only_dates}",
        )

    @property
    def perhaps_direct_order(self) -> Ban:
        if not inverts(self.surname_rule):
            return Ban(NOTHING)
        article = prefixes(self._particles(IN_FRONT, terms.ARTICLE))
        return Ban(
            f"^[^,( ]+ [^,(]+{self._only_dates}",
            f"{self._byname}|^{article}|{self.direct_order.pattern}"
            f"|{self.sure_title_in_front.pattern}",
        )

    @cached_property
    def _byname(self) -> str:
        """Forenames with a place, an appellation, a sobriquet or a numeral."""
        place = prefixes(self._words("PlacePreposition", "ElidedPlacePreposition"))
        saint = prefixes(self._particles(IN_FRONT, terms.BOUND_PREFIX))
        appellation = words(self._words("ReligiousAppellation", "SufficientAppellation"))
        sobriquet = prefixes(self._words("SobriquetArticle"))
        return (
            f"^({CAPITAL}[^,( ]* )+({place}{saint}?[^,( ]+|{appellation}|{sobriquet}[^,(]+"
            f"|[IVX]+{words(self._words('NumeralSuffix'))}?){self._only_dates}"
        )

    @cached_property
    def sure_title_in_front(self) -> Ban:
        """A title and one word, as Fray Mocho or San Martín, may be a phrase or a surname."""
        return self._title_in_front("[^,( ]+ [^,(]+")

    @property
    def sure_wrong_title(self) -> Ban:
        """After a surname, a capitalised word that could be a forename is taken for one."""
        known = self._convention.titles
        names = spellings(self._also("AlsoForename", "AlsoSurname"))
        doubtful = {
            form
            for form in self._wrong_forms
            if form[0].isupper() and (form in names or title_key(form) not in known)
        }
        no_forename_there = f"(,[^,]*|^{_common_names()[0]}( [^,]*)?| [IVX]+), "
        return Ban(
            f"{self._wrong_title(', ', self._wrong_forms - doubtful)}"
            f"|{self._wrong_title(no_forename_there, doubtful)}|{self._wrong_mark}",
            self._titled_otherwise,
        )


@cache
def _common_names() -> tuple[str, str]:
    """The commonest words that are mostly forenames, and those that are hardly ever."""
    lines = (line.split("\t") for line in COUNTS.read_text("utf-8").splitlines())
    counts = {
        key: Bearers(*map(int, numbers)) for key, *numbers in lines if numbers and key.isalpha()
    }
    forenames = ((b.forename, key) for key, b in counts.items() if b.forename > b.surname)
    surnames = ((b.surname, key) for key, b in counts.items() if b.surname > 50 * b.forename)
    return (
        folded_words(key for _, key in heapq.nlargest(_COMMON, forenames)),
        folded_words(key for _, key in heapq.nlargest(_COMMON, surnames)),
    )

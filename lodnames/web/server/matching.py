"""Score the records that a name may refer to, and decide whether one is a sure match."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import chain
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.identifiers import Identifier
from lodnames.authority.matching import direct_order_key, words
from lodnames.authority.record import Record
from lodnames.dates import Dates, dates_conflict, share_a_year
from lodnames.errors import RefusedNameError
from lodnames.headings.keys import naco_key
from lodnames.model import Row
from lodnames.names.name import Name
from lodnames.web.listings import current_listings, whole_key
from lodnames.web.site import Site

# These are the scores of a record's own name and of a variant, and the highest of a similar name.
_OWN_NAME, _VARIANT, _SIMILAR = 100.0, 95.0, 85.0
# A score is multiplied by these if the record does not confirm the dates, or contradicts them.
_UNCONFIRMED, _CONTRADICTED = 0.92, 0.6
_LOWEST_SCORE = 45.0
_MOST_WORDS = 12
_MOST_SIMILAR = 40  # Only this many records are scored: those that share most words.


class ReconciliationQuery(NamedTuple):
    text: str
    dates: Dates | None = None
    identifiers: tuple[str, ...] = ()  # ids, or IRIs of records or of people
    fits: Callable[[Record], bool] = lambda record: True


class Candidate(NamedTuple):
    record: Record
    score: float
    sure: bool = False


class Matcher:
    def __init__(self, site: Site, cataloguer: Cataloguer) -> None:
        self._site = site
        self._index = site.search_index
        self._cataloguer = cataloguer
        self._records = [site.records[listing.id] for listing in site.current]  # by rank
        self._linked: dict[Identifier, list[str]] = defaultdict(list)
        for listing in site.ordered:
            for identifier in listing.identifiers:
                self._linked[identifier].append(listing.id)

    def candidates(self, query: ReconciliationQuery) -> list[Candidate]:
        """Return the candidates, with the best first."""
        identified = list(filter(query.fits, self._find_by_identifier(query.identifiers)))
        if identified:
            return [Candidate(record, _OWN_NAME, len(identified) == 1) for record in identified]
        name = self._parse(query.text)
        stated = [dates for dates in (query.dates, name.dates) if dates]
        forms = {direct_order_key(query.text), direct_order_key(name.direct_order)} - {""}
        exact = self._exact_scores(forms)
        if not exact and "," not in query.text:  # It may be a heading without its comma.
            exact = self._scores_without_comma(direct_order_key(query.text))
        whole = whole_key(query.text)
        exact |= self._exact_scores({whole} - {""}, other_kinds=True)
        scores = self._similar_scores(direct_order_key(name.direct_order or query.text), whole)
        scores |= exact
        found, possible = [], []
        for rank, score in sorted(scores.items()):
            record = self._records[rank]
            if not query.fits(record):
                continue
            factor = self._factor(rank, name, stated)
            found.append(Candidate(record, round(score * factor, 1)))
            if rank in exact and factor > _CONTRADICTED:
                possible.append(record)
        if stated and len(possible) > 1:  # A whole heading with its dates picks one record.
            possible = [r for r in possible if _is_whole_heading(query.text, name, r)]
        sure = possible[0] if len(possible) == 1 else None
        found = [c._replace(sure=c.record is sure) for c in found if c.score >= _LOWEST_SCORE]
        return sorted(found, key=lambda candidate: (not candidate.sure, -candidate.score))

    def _factor(self, rank: int, name: Name, stated: Iterable[Dates]) -> float:
        """Weigh the dates and the titles of the query, which only persons and families have."""
        record = self._records[rank]
        if record.other_kind:
            return 1.0
        if not self._has_titles(rank, name):
            return _CONTRADICTED
        return min((_date_factor(dates, record.name.dates) for dates in stated), default=1.0)

    def _find_by_identifier(self, identifiers: Iterable[str]) -> list[Record]:
        site, ids = self._site, []
        for identifier in identifiers:
            listing = site.listing_of(identifier)
            ids.append(listing.id if listing else identifier)
            ids += self._linked.get(Identifier.of(identifier), ())
        known = (site.listings[id] for id in ids if id in site.listings)
        current = (listing.id for old in known for listing in current_listings(old, site.listings))
        return [site.records[id] for id in dict.fromkeys(current)]

    def _parse(self, text: str) -> Name:
        try:
            return self._cataloguer.catalogue(Row(text)).name
        except RefusedNameError:
            return Name()

    def _exact_scores(self, forms: Iterable[str], other_kinds: bool = False) -> dict[int, float]:
        scores: dict[int, float] = {}
        for form in forms:
            rarest = min((self._index.postings.get(word, []) for word in form.split()), key=len)
            for rank in rarest:
                own, others = self._index.names(rank)
                is_other_kind = bool(self._records[rank].other_kind)
                if is_other_kind == other_kinds and (form in own or form in others):
                    scores[rank] = max(scores.get(rank, 0), _OWN_NAME if form in own else _VARIANT)
        return scores

    def _scores_without_comma(self, form: str) -> dict[int, float]:
        typed = form.split()
        turned = (" ".join(typed[cut:] + typed[:cut]) for cut in range(1, len(typed[:_MOST_WORDS])))
        return {
            rank: _VARIANT
            for rank in self._exact_scores(turned)
            if words(self._records[rank].heading.preferred_name) == typed
        }

    def _similar_scores(self, form: str, whole: str) -> dict[int, float]:
        typed = [word for word in dict.fromkeys(form.split()) if len(word) > 1]
        postings = sorted((self._postings(word) for word in typed[:_MOST_WORDS]), key=len)
        shared = Counter(chain(*postings))  # In a tie, the record with the rarer word wins.
        scores = {}
        for rank, _ in shared.most_common(_MOST_SIMILAR):
            key = whole if self._records[rank].other_kind else form
            names = chain(*self._index.names(rank))
            scores[rank] = _SIMILAR / 100 * max(_similarity(key, name) for name in names)
        return scores

    def _postings(self, word: str) -> list[int]:
        """Return the records with the word or, if there are none, with a word one typo away."""
        index = self._index
        if word in index.postings or len(word) < 4:
            return index.postings.get(word, [])
        close = process.extract(word, index.vocabulary, scorer=OSA.distance, score_cutoff=1)
        return sorted({rank for other, _, _ in close for rank in index.postings[other]})

    def _has_titles(self, rank: int, name: Name) -> bool:
        """Check the places in titles: Alfonso V, King of Aragon, is not Alfonso V, King of León."""
        realms = [word for title in name.titles for word in words(title.complement)]
        return not realms or self._index.words_of(rank).issuperset(realms)


def _is_whole_heading(text: str, name: Name, record: Record) -> bool:
    return bool(name.dates or record.other_kind) and record.key == naco_key(text)


def _similarity(one: str, other: str) -> float:
    """Compare letters and also whole words, so that a missing surname costs less."""
    return (fuzz.ratio(one, other) + fuzz.token_set_ratio(one, other)) / 2


def _date_factor(stated: Dates, known: Dates | None) -> float:
    if not known:
        return _UNCONFIRMED
    if dates_conflict(stated, known):
        return _CONTRADICTED
    if share_a_year(stated, known):
        return 1.0
    # A year alone, as in a column of years, must be one of the years of the record.
    return _CONTRADICTED if stated.text.isdigit() and any(known.years) else _UNCONFIRMED

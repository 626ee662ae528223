"""The Library of Congress's name authority file, through suggest2."""

from functools import partial
from typing import Any

from lodnames.remote.services.lifespans import Lifespan, Year, read_year
from lodnames.remote.services.service import PAGE, Candidate, Found, Service, all_pages, iri_in
from lodnames.remote.services.sought import Sought

_UNDIFFERENTIATED = "http://id.loc.gov/authorities/names/collection_NamesUndifferentiated"


class LibraryOfCongress(Service):
    def search(self, form: str, sought: Sought) -> Found:
        found = all_pages(partial(self._page, {"q": form}, sought))
        if found.candidates or form.isascii():
            return found
        # Some accented names are found only with this flag.
        return all_pages(partial(self._page, {"q": form, "keepdiacritics": "true"}, sought))

    def _page(
        self, question: dict[str, str], sought: Sought, offset: int
    ) -> tuple[list[Candidate], int]:
        def read(reply: Any) -> tuple[list[Candidate], int]:
            hits = reply["hits"] or []
            candidates = [c for hit in hits if (c := self._candidate(hit, sought))]
            following = offset + len(hits)
            # The count is taken before repeats are dropped, so the hits may run out sooner.
            return candidates, following if hits and following < int(reply["count"]) else 0

        scope = {"rdftype": "PersonalName", "searchtype": "left"}
        return self.client.get({**question, **scope, "count": PAGE, "offset": offset}, read)

    def _candidate(self, hit: Any, sought: Sought) -> Candidate | None:
        heading, more = hit["aLabel"], hit.get("more") or {}
        forms = [heading, hit.get("vLabel"), *(more.get("variantLabels") or ())]
        name = next(filter(sought.is_called, filter(None, forms)), "")
        iri = iri_in(self.registry, hit["uri"].rpartition("/")[2])
        if not (name and iri and "PersonalName" in (more.get("rdftypes") or ["PersonalName"])):
            return None
        coded = (more.get(key) or () for key in ("birthdates", "deathdates"))
        lives = (
            Lifespan.of(sought.read(heading).dates),
            Lifespan(*(Year.covering(map(read_year, dates)) for dates in coded)),
        )
        notes = [heading] * (name != heading) + (more.get("occupations") or [])
        shared = _UNDIFFERENTIATED in (more.get("collections") or ())
        return Candidate(
            iri,
            self.label,
            name,
            Lifespan.covering(lives),
            "; ".join(notes),
            caveat="the record stands for several people" if shared else "",
        )

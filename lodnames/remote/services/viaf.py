"""VIAF, through AutoSuggest: a short list of the headings that begin with a text."""

from functools import partial
from typing import Any

from lodnames.remote.services.lifespans import Lifespan
from lodnames.remote.services.service import Candidate, Found, Service, iri_in, registries_by
from lodnames.remote.services.sought import Sought

_FULL_LIST = 10  # suggestions; there is no second page


class Viaf(Service):
    def search(self, form: str, sought: Sought) -> Found:
        read = partial(self._suggestions, sought)
        candidates, listed = self.client.get({"query": form}, read)
        birth = sought.life.birth
        if listed >= _FULL_LIST and birth and birth.is_certain:
            # Ours, or a namesake of the same age, may have been crowded out.
            candidates += self.client.get({"query": f"{form}, {birth}"}, read)[0]
        return Found(candidates)

    def _suggestions(self, sought: Sought, reply: Any) -> tuple[list[Candidate], int]:
        suggestions = reply["result"] or []  # null when nothing matches
        candidates = [
            self._candidate(suggestion, sought)
            for suggestion in suggestions
            if suggestion["nametype"].lower() == "personal" and sought.is_called(suggestion["term"])
        ]
        return [candidate for candidate in candidates if candidate.iri], len(suggestions)

    def _candidate(self, suggestion: Any, sought: Sought) -> Candidate:
        mentions = (iri_in(r, suggestion.get(key) or "") for key, r in registries_by("viafKey"))
        return Candidate(
            iri_in(self.registry, str(suggestion["viafid"])),
            self.label,
            suggestion["term"],
            Lifespan.of(sought.read(suggestion["term"]).dates),
            mentions=tuple(filter(None, mentions)),
        )

"""Plays Wikidata, VIAF and id.loc.gov, with the people that a test puts in them."""

from lodnames.text import fold
from tests.remote.loopback import Reply

WD, VIAF = "http://www.wikidata.org/entity/", "http://viaf.org/viaf/"
LC = "http://id.loc.gov/authorities/names/"


def statement(value, rank="normal", **qualifiers):
    snak = {"snaktype": "value", "datavalue": {"value": value}}
    return {"mainsnak": snak, "rank": rank, "qualifiers": qualifiers}


def year(number, precision=9, **options):
    return statement({"time": f"{number:+05}-00-00T00:00:00Z", "precision": precision}, **options)


class Outside:
    def __init__(self):
        self.items, self.clusters, self.headings = {}, [], []
        self.redirects = {}
        self.page = 50
        self.faults = {"wikidata": iter(()), "viaf": iter(()), "loc": iter(())}  # replies, or None

    def wikidata(self, id, label, birth=None, death=None, aliases=(), kind="Q5", **identifiers):
        claims = {"P31": [statement({"id": kind})]}
        for property, value in {"P569": birth, "P570": death, **identifiers}.items():
            values = value if isinstance(value, list) else [value] * (value is not None)
            make = {int: year, str: statement, dict: dict}
            claims[property] = [make[type(value)](value) for value in values]
        descriptions = {"es": {"language": "es", "value": "escritor"}}
        entity = {"id": id, "claims": claims, "descriptions": descriptions}
        self.items[id] = ([label, *aliases], entity)

    def viaf(self, id, term, nametype="personal", **keys):
        self.clusters.append({"viafid": id, "term": term, "nametype": nametype, **keys})

    def loc(self, id, heading, **more):
        self.headings.append({"uri": LC + id, "aLabel": heading, "vLabel": "", "more": more})

    def __call__(self, request):
        service = request.path.strip("/")
        return next(self.faults[service], None) or Reply(getattr(self, f"_{service}")(request))

    def _wikidata(self, request):
        query = request.query
        if query["action"] == "wbgetentities":
            return {"entities": {id: self._entity(id) for id in query["ids"].split("|")}}
        hits = [
            {"id": id, "label": names[0], "match": {"text": min(matching, key=len)}}
            for id, (names, _) in self.items.items()
            if (matching := [name for name in names if _begins(name, query["search"])])
        ]
        start = int(query["continue"])
        more = {"search-continue": start + self.page} if len(hits) > start + self.page else {}
        return {"search": hits[start : start + self.page], **more}

    def _entity(self, id):
        if target := self.redirects.get(id):
            return self._entity(target) | {"redirects": {"from": id, "to": target}}
        return self.items[id][1] if id in self.items else {"id": id, "missing": ""}

    def _viaf(self, request):
        if request.headers["Accept"] != "application/json":
            return b"<html></html>"
        found = [c for c in self.clusters if _begins(c["term"], request.query["query"])]
        return {"query": request.query["query"], "result": found[:10] or None}

    def _loc(self, request):
        text, start = request.query["q"], int(request.query["offset"])
        hits = [
            hit
            for hit in self.headings
            if any(_begins(f, text) for f in [hit["aLabel"], *hit["more"].get("variantLabels", ())])
            and ("ñ" not in text or "keepdiacritics" in request.query)
        ]
        return {"count": len(hits), "hits": hits[start : start + self.page]}


def _begins(name, text):
    return fold(name).startswith(fold(text))

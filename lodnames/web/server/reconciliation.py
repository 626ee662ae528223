"""Serve /reconcile, the Reconciliation Service API 0.2 that OpenRefine uses."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar
from urllib.parse import quote

import msgspec
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from lodnames.authority.dataset import Dataset
from lodnames.authority.kinds import NAMES, kinds
from lodnames.authority.record import Record
from lodnames.dates import Dates, first_year, join_years, read_dates
from lodnames.formats.tables.vocabulary import header_fields
from lodnames.formats.tables.years import plain_year
from lodnames.limits import NAME_LENGTH
from lodnames.messages import message, section_texts
from lodnames.rdf.namespaces import RDAC
from lodnames.rdf.subjects import local_name
from lodnames.text import fold
from lodnames.web.pages import Page
from lodnames.web.server import exchange
from lodnames.web.server.exchange import json_reply, site_of
from lodnames.web.server.matching import Candidate, Matcher, ReconciliationQuery
from lodnames.web.site import Site

BATCH_SIZE = 100
_MOST_IDS = 1_000
_USUAL_LIMIT, _MOST_CANDIDATES, _SUGGESTIONS = 10, 100, 20

_PROPERTIES: dict[str, Callable[[Record, Dataset], Iterable[str]]] = {
    "heading": lambda record, dataset: [record.heading.text],
    "uri": lambda record, dataset: [dataset.iri_of(record)],
    "variants": lambda record, dataset: record.variants,
    "forenames": lambda record, dataset: [record.name.forenames],
    "surnames": lambda record, dataset: [record.name.full_surname],
    "dates": lambda record, dataset: [_dates(record).text],
    "birth": lambda record, dataset: [_dates(record).birth],
    "death": lambda record, dataset: [_dates(record).death],
    "fuller_form": lambda record, dataset: [record.fuller_form],
    "real_name": lambda record, dataset: [record.real_name],
    "convention": lambda record, dataset: [] if record.other_kind else [record.convention.tag],
    "same_as": lambda record, dataset: [*record.identities, *record.matches],
}
_JSON_TYPES: dict[type, str] = {dict: "an object", list: "an array", str: "a string"}

T = TypeVar("T")


def _dates(record: Record) -> Dates:
    return record.name.dates or Dates("")


async def reconcile(request: Request) -> Response:
    given = await exchange.parameters(request)
    try:
        if "queries" in given:
            results = await run_in_threadpool(
                _answer_queries, request, _parse_json(given["queries"])
            )
            return json_reply(request, results)
        if "extend" in given:
            return json_reply(request, _extend(request, _parse_json(given["extend"])))
        if request.method == "POST" and request.headers.get("content-length", "0") != "0":
            raise HTTPException(400, "post a form with the field queries or extend")
    except HTTPException as error:
        problem = {"status": "error", "message": error.detail}
        return json_reply(request, problem, error.status_code)
    return json_reply(request, _manifest(request))


def _parse_json(text: str) -> dict[str, Any]:
    try:
        content = msgspec.json.decode(text)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise HTTPException(400, f"the request is not valid JSON: {error}") from error
    return _require(content, dict, "the request")


def _require(value: object, kind: type[T], what: str) -> T:
    if not isinstance(value, kind):
        raise HTTPException(400, f"{what} must be {_JSON_TYPES[kind]}")
    return value


def _types(request: Request) -> dict[str, dict[str, str]]:
    """Return RDA's classes for persons, families, and any other kinds that the file has."""
    language, site = exchange.links_for(request).language, site_of(request)
    # Kinds may share a class, which the first of them names: a meeting is a corporate name.
    labels = {kind.entity_class: kind.labels[language] for kind in reversed(kinds().values())}
    classes = (kinds()[name].entity_class for name in (*NAMES, *site.other_kinds))
    return {local_name(c): {"id": local_name(c), "name": labels[c].capitalize()} for c in classes}


def _properties(request: Request) -> dict[str, dict[str, str]]:
    texts = section_texts("page", exchange.links_for(request).language)
    return {id: {"id": id, "name": texts[id]} for id in _PROPERTIES}


def _manifest(request: Request) -> dict[str, object]:
    site, root = site_of(request), exchange.root_address(request)
    service = root + "reconcile"
    return {
        "versions": ["0.2"],
        "name": site.dataset.title
        or f"{message('page.untitled', exchange.links_for(request).language)} (lodnames)",
        "identifierSpace": site.dataset.base,
        "schemaSpace": RDAC,
        "defaultTypes": list(_types(request).values()),
        "batchSize": BATCH_SIZE,
        "view": {"url": root + quote(site.addresses.stem) + "{{id}}"},
        "preview": {"url": service + "/preview?id={{id}}", "width": 420, "height": 160},
        "suggest": {
            kind: {"service_url": service, "service_path": f"/suggest/{kind}"}
            for kind in ("entity", "property", "type")
        },
        "extend": {"propose_properties": {"service_url": service, "service_path": "/properties"}},
    }


def _answer_queries(request: Request, queries: dict[str, Any]) -> dict[str, object]:
    if len(queries) > BATCH_SIZE:
        raise HTTPException(413, f"a batch may have at most {BATCH_SIZE} queries")
    matcher: Matcher = request.app.state.matcher
    types, language = _types(request), exchange.links_for(request).language
    results: dict[str, object] = {}
    for key, query in queries.items():
        limit = _require(query, dict, "a query").get("limit") or _USUAL_LIMIT
        if not isinstance(limit, int | float) or limit < 1:
            raise HTTPException(400, "limit must be a positive number")
        found = matcher.candidates(_read_query(query, site_of(request)))
        shown = found[: int(min(limit, _MOST_CANDIDATES))]
        results[key] = {"result": [_candidate(candidate, types, language) for candidate in shown]}
    return results


def _candidate(
    candidate: Candidate, types: Mapping[str, object], language: str
) -> dict[str, object]:
    record = candidate.record
    scored = {"score": candidate.score, "match": candidate.sure, "type": [types[_type(record)]]}
    return _entity(record, language) | scored


def _entity(record: Record, language: str) -> dict[str, object]:
    if record.other_kind:
        about = kinds()[record.kind].labels[language].capitalize()
    else:
        about = " · ".join(
            filter(None, [record.direct_order, record.real_name, record.convention.tag])
        )
    return {"id": record.id, "name": record.heading.text, "description": about}


def _entity_classes() -> set[str]:
    return {local_name(kind.entity_class) for kind in kinds().values() if kind.entity_class}


def _type(record: Record) -> str:
    return local_name(kinds()[record.kind].entity_class)


def _read_query(query: dict[str, Any], site: Site) -> ReconciliationQuery:
    if "query" not in query and not query.get("properties"):
        raise HTTPException(400, "a query needs a query or properties")
    text = _require(query.get("query", ""), str, "query")[:NAME_LENGTH]
    values: dict[str, list[str]] = {}
    for property in _require(query.get("properties") or [], list, "properties"):
        pid = _require(_require(property, dict, "a property").get("pid"), str, "pid")
        # A property is read like a column header, so birthDate and its translations work too.
        for field in {pid, *header_fields(re.split("[:/#]", pid)[-1])}:
            values.setdefault(field, []).extend(_texts(property.get("v")))
    types = {type.removeprefix(RDAC) for type in _texts(query.get("type"))} & _entity_classes()
    identifiers = (*values.get("id", ()), *values.get("uri", ()), *values.get("same_as", ()))
    return ReconciliationQuery(
        text,
        _read_stated_dates(values, site),
        (*identifiers, text) if "://" in text else identifiers,
        lambda record: not types or _type(record) in types,
    )


def _texts(value: object) -> list[str]:
    items = value if isinstance(value, list) else [value]
    plain = (item.get("id") if isinstance(item, dict) else item for item in items)
    return [str(item)[:NAME_LENGTH] for item in plain if isinstance(item, str | int | float)]


def _read_stated_dates(values: Mapping[str, list[str]], site: Site) -> Dates | None:
    """Read the dates of a query. A year may come as a number, or inside a full date."""
    birth, death = (first_year(" ".join(values.get(event, ()))) for event in ("birth", "death"))
    text = join_years(birth, death) or plain_year("".join(values.get("dates", ())[:1]))
    return read_dates(text, site.conventions.get()) if text else None


def _extend(request: Request, query: dict[str, Any]) -> dict[str, object]:
    site, known = site_of(request), _properties(request)
    ids = [_require(id, str, "an id") for id in _require(query.get("ids"), list, "ids")]
    if len(ids) > _MOST_IDS:
        raise HTTPException(413, f"a request may have at most {_MOST_IDS} ids")
    asked = dict.fromkeys(
        _require(_require(property, dict, "a property").get("id"), str, "a property's id")
        for property in _require(query.get("properties"), list, "properties")
    )
    if unknown := [pid for pid in asked if pid not in known]:
        raise HTTPException(
            400, f'Unknown property "{unknown[0]}". Choose one of {", ".join(known)}'
        )

    def cells(id: str, pid: str) -> list[dict[str, str]]:
        texts = _PROPERTIES[pid](site.records[id], site.dataset) if id in site.records else ()
        return [{"str": text} for text in texts if text]

    rows = {id: {pid: cells(id, pid) for pid in asked} for id in ids}
    return {"meta": [known[pid] for pid in asked], "rows": rows}


async def proposals(request: Request) -> Response:
    properties = list(_properties(request).values())[: _number(request, "limit") or None]
    return json_reply(
        request, {"type": request.query_params.get("type", ""), "properties": properties}
    )


async def suggest(request: Request) -> Response:
    kind, prefix = request.path_params["kind"], request.query_params.get("prefix", "")
    start = _number(request, "cursor")
    shown = slice(start, start + _SUGGESTIONS)
    if kind == "entity":
        site = site_of(request)
        found = sorted(site.search(prefix), key=lambda listing: listing.id != prefix)
        language = exchange.links_for(request).language
        entities = [_entity(site.records[listing.id], language) for listing in found[shown]]
        return json_reply(request, {"result": entities})
    if kind not in ("property", "type"):
        raise HTTPException(404, "suggestions exist only for entity, property and type")
    named = _properties(request) if kind == "property" else _types(request)
    fitting = [item for item in named.values() if fold(prefix) in fold(" ".join(item.values()))]
    return json_reply(request, {"result": fitting[shown]})


def _number(request: Request, name: str) -> int:
    text = request.query_params.get(name) or "0"
    if not re.fullmatch("[0-9]{1,9}", text):
        raise HTTPException(400, f"{name} must be a whole number")
    return int(text)


async def preview(request: Request) -> Response:
    record = site_of(request).records.get(request.query_params.get("id", ""))
    if not record:
        raise HTTPException(404, "there is no such record")
    return exchange.page_reply(
        request, Page("preview", {"record": record, "kind": kinds()[record.kind].labels})
    )

"""Serve / and /api/heading, which make the headings of a typed name or of a pasted list."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from lodnames.authority.cataloguer import Cataloguer, cataloguer_for
from lodnames.authority.dataset import Dataset
from lodnames.authority.edits import edit
from lodnames.authority.file import Compilation
from lodnames.authority.inference import infer_defaults
from lodnames.authority.record import Record
from lodnames.authority.settings import Settings, checked_style, in_order
from lodnames.conventions import Convention
from lodnames.conversion import Job, run_conversion
from lodnames.errors import ConventionError, InputError, RefusedNameError
from lodnames.formats.reading import read_mappings, read_text
from lodnames.formats.tables import jsonl
from lodnames.formats.tables.review_sheet import input_cells
from lodnames.formats.tables.vocabulary import fields
from lodnames.formats.writing import FORMATS
from lodnames.headings.heading import Heading
from lodnames.messages import section_texts
from lodnames.model import ORDERS, SURNAMES_FIRST, Row, as_row
from lodnames.names.spacing import INITIALS_LAST
from lodnames.validation import Fault
from lodnames.web.documents import SYNTAXES
from lodnames.web.pages import Page
from lodnames.web.server import exchange, resources
from lodnames.web.server.exchange import json_reply, page_reply, site_of
from lodnames.web.site import Site

MOST_ROWS = 2_000
_KNOWN_SHOWN = 5
_REVIEW_KEYS = ("confidence", "alternatives", "review")
_PASTED = "The pasted list"
_FLAG_ADVICE = re.compile(r'(?:\. Choose [^"]*|; )--column[^"]*$')  # how readers' messages end

_DOWNLOADS = {  # each format's label and media type
    "xlsx": ("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "csv": ("CSV", "text/csv"),
    "marc": ("MARC 21", "application/marc"),
    **{syntax.format: (syntax.label, syntax.media_type) for syntax in SYNTAXES.values()},
}


class _Line(NamedTuple):
    row: Row
    record: Record | None = None
    refusal: str = ""


async def api_heading(request: Request) -> Response:
    given = request.query_params
    try:
        cataloguer, row = _cataloguer(request, given), _typed_row(given)
    except (ConventionError, InputError) as error:
        return json_reply(request, {"error": str(error)}, 400)
    if row is None:
        return json_reply(request, {"error": "give a name, or forenames and surnames"}, 400)
    line = _catalogue_row(row, cataloguer)
    if not line.record:
        return json_reply(request, jsonl.refusal(row, line.refusal), 422)
    site = site_of(request)
    result = jsonl.result(line.record, row, site.dataset)
    hidden = _REVIEW_KEYS if site.publication.hides_review else ()
    return json_reply(request, {key: value for key, value in result.items() if key not in hidden})


async def workbench(request: Request) -> Response:
    given = await exchange.parameters(request)
    if (
        not given
        and site_of(request).records
        and (form := resources.negotiate_extension(request)) != "html"
    ):
        return await run_in_threadpool(resources.void_reply, request, form)
    try:
        return await run_in_threadpool(_answer_form, request, given)
    except (ConventionError, InputError) as error:
        return _page(request, given, 400, problem=str(error))


def _answer_form(request: Request, given: Mapping[str, str]) -> Response:
    cataloguer = _cataloguer(request, given)
    notes: list[str] = []
    if "list" in given:
        try:
            rows = list(islice(read_text(given["list"], _PASTED, notes.append), MOST_ROWS + 1))
        except InputError as error:
            return _page(request, given, 400, problem=_reword_for_form(str(error), request))
        notes = [_reword_for_form(note, request) for note in notes]
        rows = [in_order(row, given.get("order", "")) for row in rows]
    else:
        rows = [row] if (row := _typed_row(given)) else []
    if len(rows) > MOST_ROWS:
        too_long = section_texts("page", exchange.links_for(request).language)["list_too_long"]
        return _page(request, given, 413, problem=too_long.format(MOST_ROWS))
    if not rows:
        return _page(request, given, notes=notes)
    dataset = site_of(request).dataset._replace(sources=(), keep_iris=False)
    settings = cataloguer.settings
    if "list" in given:
        rows, settings = _as_inferred(rows, settings, dataset, request, notes)
    job = Job(settings, given.get("to", "nt"), dataset, engine=None)
    if "to" in given:
        return _download(rows, job)
    if "list" in given:
        return _page(request, given, notes=notes, **_list_results(rows, job))
    line = _catalogue_row(rows[0], cataloguer)
    if not line.record:
        return _page(request, given, line=line)
    kinds = cataloguer.variant_kinds(line.record, line.row)
    bare = edit(line.record, variants=())  # for the rows that do not show the variants' kinds
    others = _other_headings(line.row, line.record, cataloguer, site_of(request))
    known = site_of(request).search_index.search(line.record.direct_order)[:_KNOWN_SHOWN]
    return _page(request, given, line=line, others=others, known=known, kinds=kinds, bare=bare)


def _as_inferred(
    rows: list[Row], given: Settings, dataset: Dataset, request: Request, notes: list[str]
) -> tuple[list[Row], Settings]:
    """Detect the list's style and order as the command does, and note them in the form's words."""
    items, settings, _, _ = infer_defaults(rows, given, dataset)
    inferred = list(map(as_row, items))
    texts = section_texts("page", exchange.links_for(request).language)
    orders = {(old.order, new.order) for old, new in zip(rows, inferred, strict=True)}
    if any(new and not old for old, new in orders):
        notes.append(texts["order_inferred"])
    if not given.style and settings.style != "mixed":
        notes.append(texts["style_inferred_" + settings.style])
    return inferred, settings


def _reword_for_form(message: str, request: Request) -> str:
    """Where the command has a flag to choose columns, the form has only the header row."""
    cause, advised = _FLAG_ADVICE.subn("", message)
    advice = section_texts("page", exchange.links_for(request).language)["list_header"]
    return f"{cause}. {advice}" if advised else f"{cause}."


def _other_headings(
    row: Row, record: Record, cataloguer: Cataloguer, site: Site
) -> dict[str, list[tuple[Convention, Heading]]]:
    """Return the other conventions, grouped by the heading that they would make."""
    groups = defaultdict(list)
    with suppress(RefusedNameError):  # one of them may find no name in it
        headings = {other.tag: heading for other, heading in cataloguer.compare(row).items()}
        for other in site.reference.countries:
            if other.tag != record.convention.tag and other.tag in headings:
                groups[headings[other.tag].text].append((other, headings[other.tag]))
    return dict(groups)


def _list_results(rows: list[Row], job: Job) -> dict[str, Any]:
    """Return what the page shows of a list."""
    file = Compilation(rows, cataloguer_for(job.settings))
    lines = [
        _Line(row, refusal=result) if isinstance(result, str) else _Line(row, result)
        for row, result in zip(rows, file.results, strict=True)
    ]
    faults = _faults(rows, file.records, job)
    return {
        "lines": lines,
        "record_count": len(file.records),
        "faults": faults,
        "kinds": cataloguer_for(job.settings).variant_kinds,
        "asked": partial(_row_parameters, job.settings.style),
    }


def _faults(rows: list[Row], records: Iterable[Record], job: Job) -> dict[str, list[Fault]]:
    """Return the faults by id. They name records by heading, since the page shows no IRIs."""
    by_iri = {job.dataset.iri_of(record): record for record in records}
    faults = defaultdict(list)
    for fault in run_conversion(rows, job._replace(engine="auto"), io.BytesIO()).faults:
        if record := by_iri.get(fault.record):
            other = f"“{by_iri[fault.other].heading.text}”" if fault.other in by_iri else ""
            faults[record.id].append(
                replace(fault, record=record.heading.text, heading="", other=other)
            )
    return dict(faults)


def _row_parameters(style: str, row: Row, record: Record) -> list[tuple[str, str]]:
    """Return the parameters that show one row of a list by itself, as the list was read."""
    alone = row._replace(columns=(), convention=record.convention.tag)
    cells = [(column, cell) for column, cell in input_cells(alone) if column in fields()]
    order = SURNAMES_FIRST if row.order == INITIALS_LAST else row.order
    manner = [("order", order), ("style", "" if style == "mixed" else style)]
    return cells + [pair for pair in manner if pair[1]]


def _download(rows: list[Row], job: Job) -> Response:
    if job.format not in _DOWNLOADS:
        raise HTTPException(400, f"to must be one of {', '.join(_DOWNLOADS)}")
    stream = io.BytesIO()
    run_conversion(rows, job, stream)
    name = "authorities" + FORMATS[job.format].extensions[0]
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(stream.getvalue(), headers=headers, media_type=_DOWNLOADS[job.format][1])


def _page(
    request: Request, given: Mapping[str, str], status: int = 200, **shown: object
) -> Response:
    try:
        chosen = _cataloguer(request, given).default
    except (ConventionError, InputError):
        chosen = _cataloguer(request, {}).default
    context = {"given": given, "chosen": chosen, "downloads": _DOWNLOADS, "columns": fields()}
    context["orders"] = ORDERS
    blank: dict[str, object] = {"problem": "", "notes": [], "line": None, "lines": []}
    return page_reply(request, Page("workbench", context | blank | shown), status)


def _cataloguer(request: Request, given: Mapping[str, str]) -> Cataloguer:
    settings = request.app.state.settings
    tag = site_of(request).conventions.get(given.get("convention") or settings.convention).tag
    style = checked_style(given.get("style") or settings.style)
    return cataloguer_for(settings._replace(convention=tag, style=style))


def _typed_row(given: Mapping[str, str]) -> Row | None:
    """The parameters have the names of a list's columns."""
    columns = (column for column in fields() if column not in ("name", "convention"))
    hints = {column: given[column] for column in columns if given.get(column, "").strip()}
    name = given.get("name", "")
    row = Row(name) if name.strip() else None
    if hints:
        row = next(read_mappings([{"name": name, **hints}]), None)
    return row and in_order(row, given.get("order", ""))


def _catalogue_row(row: Row, cataloguer: Cataloguer) -> _Line:
    try:
        return _Line(row, cataloguer.catalogue(row))
    except RefusedNameError as error:
        return _Line(row, refusal=str(error))

"""The work on one batch of inputs. It takes and gives plain values, so it can run anywhere."""

import marshal
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from msgspec.structs import replace

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.authority.dataset import Dataset
from lodnames.authority.entries import Entry
from lodnames.authority.record import Record
from lodnames.errors import RefusedNameError
from lodnames.formats.writing import FORMATS, Format
from lodnames.model import Input, RdfSource, Row, as_row

if TYPE_CHECKING:
    from lodnames.validation import Fault

COLUMNS = (*Entry._fields, "sort_key", "losses")
_UNSHARED = 2  # the last version of marshal that does not look for repeated objects, which is slow
LAST = b"\xff"  # the sort key of a refused row


class Job(NamedTuple):
    settings: Settings = Settings()
    format: str = "ttl"
    dataset: Dataset = Dataset()
    engine: str | None = "auto"  # None means that nothing is validated
    sort: bool = False


class Converted(NamedTuple):
    columns: list[bytes]  # each of COLUMNS, marshalled apart, since most checks need only one
    pieces: list[bytes]
    refusals: dict[int, str]  # by position in the batch
    faults: list["Fault"]
    known: int = 0  # rows whose heading is that of the known file


def convert_batch(job: Job, items: Sequence[Input]) -> Converted:
    format = FORMATS[job.format]
    cataloguer = cataloguer_for(job.settings)
    writer, results = format.writer, cataloguer.catalogue_all(items)
    lines: list[tuple[object, ...]] = []
    pieces, refusals = [], {}
    # Records with one IRI are merged or separated later, and checked again. Here they must not mix.
    checked: dict[str, tuple[Record, bytes]] = {}
    for position, (result, row) in enumerate(zip(results, map(as_row, items), strict=True)):
        try:
            if isinstance(result, str):
                raise RefusedNameError(result)
            piece = writer.render(result, row, job.dataset)  # the format may refuse it too
        except RefusedNameError as error:
            refusals[position] = str(error)
            pieces.append(writer.render_refusal(row, str(error)))
            lines.append((*Entry(), LAST, ()))
            continue
        pieces.append(piece)
        key = sort_key(result) if job.sort else b""
        lines.append(
            (*Entry.of(result, cataloguer, row.replaces), key, losses(result, format, job.dataset))
        )
        if job.engine and is_checked(row, format):
            checked.setdefault(job.dataset.iri_of(result), (result, piece))
    columns = [marshal.dumps(column, _UNSHARED) for column in zip(*lines, strict=True)]
    faults: list[Fault] = []
    if checked:
        records, written = zip(*checked.values(), strict=True)
        faults = check(job, documents(records, job, written))
    records_made = (r for r in results if isinstance(r, Record)) if job.settings.known else ()
    known = sum(record.known is not None for record in records_made)
    return Converted(columns, pieces, refusals, faults, known)


def sort_key(record: Record) -> bytes:
    return f"{record.filing_key}\0{record.heading.text}\0{record.id}".encode()


def losses(record: Record, format: Format, dataset: Dataset) -> tuple[str, ...]:
    if not (record.source or record.originals):
        return ()
    from lodnames.formats.losses import record_losses

    return tuple(record_losses(record, format, dataset))


def is_checked(row: Row, format: Format) -> bool:
    """A table holds no records for the shapes, so there only the given headings are checked."""
    return format.holds_records or bool(row.heading)


def documents(records: Sequence[Record], job: Job, pieces: Sequence[bytes] = ()) -> Iterator[bytes]:
    """Yield the records as RDF for the shapes: their very `pieces`, if an engine can read those."""
    from lodnames.formats.rdf.description import describe
    from lodnames.formats.rdf.syntaxes import TURTLE, TURTLE_HEADER, turtle

    is_rdf, is_mads = FORMATS[job.format].family == "rdf", job.format == "madsrdf"
    if pieces and job.format in ("ttl", "madsrdf", "nt", "rdfxml"):  # RDF/XML's are N-Triples
        yield b"".join([b"" if job.format in ("nt", "rdfxml") else TURTLE_HEADER, *pieces])
    elif is_rdf:
        writer = FORMATS[job.format].writer if is_mads else TURTLE
        yield b"".join([TURTLE_HEADER, *(writer.render(r, Row(), job.dataset) for r in records)])
    # MADS/RDF and others' RDF name no convention, so our description of the names is checked too.
    unchecked = (r for r in records if not is_rdf or is_mads or _is_outside_rdf(r))
    if described := [replace(record, facts=()) for record in unchecked]:
        yield TURTLE_HEADER + turtle(node for r in described for node in describe(r, job.dataset))


def _is_outside_rdf(record: Record) -> bool:
    return any(isinstance(s.content, RdfSource) and not s.is_ours for _, s in record.as_read)


def check(job: Job, documents: Iterable[bytes]) -> list["Fault"]:
    from lodnames.validation import check_records

    assert job.engine
    conventions = cataloguer_for(job.settings).conventions
    faults = (f for document in documents for f in check_records(document, conventions, job.engine))
    return list(dict.fromkeys(faults))

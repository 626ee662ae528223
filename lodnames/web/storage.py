"""Catalogue the records of a site, and keep them on disk with only their listings in memory."""

import io
import marshal
import pickle
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any, cast

from lodnames.authority.cataloguer import cataloguer_for
from lodnames.authority.dataset import Dataset
from lodnames.authority.entries import Entry
from lodnames.authority.file import AuthorityFile, file_statements_in
from lodnames.authority.record import Record
from lodnames.conventions import Convention, Conventions, Rule
from lodnames.conversion.batches import COLUMNS, Converted
from lodnames.conversion.spool import Spool
from lodnames.conversion.workers import Workers
from lodnames.files import DiskList
from lodnames.formats.losses import dataset_losses, record_losses
from lodnames.formats.writing import FORMATS
from lodnames.model import Input, RdfSource, Row, as_row, batches
from lodnames.web.documents import SYNTAXES
from lodnames.web.listings import Listing, listing_of, rdf_sources
from lodnames.web.publication import Publication

Loss = tuple[str, str]  # the form of the data that lacks something, and the field or the property

_FAMILIES = {"RDF": FORMATS["ttl"], "MARCXML": FORMATS["marcxml"]}


class StoredRecords(Mapping[str, Record]):
    """The records by id. Each is read from the disk when it is asked for."""

    def __init__(
        self,
        items: Iterable[Input],
        publication: Publication,
        workers: Workers,
        advance: Callable[[int], None] = lambda rows: None,
    ) -> None:
        self.publication = publication
        spool, refusals, alone = Spool(), dict[int, str](), list[Listing | None]()
        work = partial(_store_batch, publication)
        for batch, listings in workers.map(work, map(spool.keep, batches(items))):
            spool.add(batch)
            refusals |= {len(alone) + at: reason for at, reason in batch.refusals.items()}
            alone += listings
            advance(len(listings))
        file = AuthorityFile(spool, cataloguer_for(publication.settings))
        refusals |= file.refused
        self.refusals = DiskList[tuple[Row, str]](
            (as_row(spool[at]), refusals[at]) for at in sorted(refusals)
        )
        sources = file_statements_in(map(file.input, spool.with_file_statements))
        self.dataset = publication.dataset._replace(sources=sources)
        self.listings: dict[str, Listing] = {}
        self.losses = Counter(_file_losses(self.dataset, publication))
        self._pieces, self._numbers = spool.pieces, dict[str, int]()
        for at, (listing, losses) in enumerate(zip(alone, spool.column("losses"), strict=True)):
            if not listing or at in refusals or at in file.repeats:
                continue
            number = at
            if at in file.revised or at in file.completed:
                piece, listing, losses = _store(file.record_at(at), publication)
                number = len(self._pieces)
                self._pieces.append(piece)
            self.listings[listing.id], self._numbers[listing.id] = listing, number
            if losses:
                self.losses.update(losses)

    def packed(self, id: str) -> bytes:
        return self._pieces[self._numbers[id]]

    def __getitem__(self, id: str) -> Record:
        return unpack(self.packed(id), self.publication.conventions)

    def __iter__(self) -> Iterator[str]:
        return iter(self.listings)

    def __len__(self) -> int:
        return len(self.listings)


def _store_batch(
    publication: Publication, items: Sequence[Input]
) -> tuple[Converted, list[Listing | None]]:
    cataloguer = cataloguer_for(publication.settings)
    lines, pieces, listings, refusals = [], [], [], {}
    for at, (result, item) in enumerate(zip(cataloguer.catalogue_all(items), items, strict=True)):
        piece, listing, entry, losses = b"", None, Entry(), tuple[Loss, ...]()
        if isinstance(result, str):
            refusals[at] = result
        else:
            entry = Entry.of(result, cataloguer, item.replaces if isinstance(item, Row) else ())
            piece, listing, losses = _store(result, publication)
        lines.append((*entry, b"", losses))
        pieces.append(piece)
        listings.append(listing)
    columns = [marshal.dumps(c) for _, c in zip(COLUMNS, zip(*lines, strict=True), strict=True)]
    return Converted(columns, pieces, refusals, []), listings


def _store(record: Record, publication: Publication) -> tuple[bytes, Listing, tuple[Loss, ...]]:
    packed = _pack(publication.shown(record), publication.conventions)
    losses = tuple(_record_losses(record, publication)) if record.as_read else ()
    return packed, listing_of(record, publication.dataset), losses


def _record_losses(record: Record, publication: Publication) -> Iterator[Loss]:
    for label, format in _FAMILIES.items():
        yield from ((label, name) for name in record_losses(record, format, publication.dataset))
    yield from _unwritable(rdf_sources(record), publication)


def _file_losses(dataset: Dataset, publication: Publication) -> Iterator[Loss]:
    for label, format in _FAMILIES.items():
        yield from ((label, name) for name in dataset_losses(format, dataset))
    yield from _unwritable(dataset.sources, publication)


def _unwritable(sources: Iterable[RdfSource], publication: Publication) -> Iterator[Loss]:
    """Yield the statements that one of the site's RDF syntaxes cannot express."""
    for source in sources:
        for extension in ("jsonld", "rdf") if publication.is_served else ("jsonld",):
            syntax = SYNTAXES[extension]
            names = FORMATS[syntax.format].writer.unwritable(source)
            yield from ((syntax.label, name) for name in names)


def _pack(record: Record, conventions: Conventions) -> bytes:
    """Pickle a record. Every process has the conventions and their rules, so a number will do."""
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream, pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = _shared_objects(conventions).reducers
    pickler.dump(record)
    return stream.getvalue()


def unpack(packed: bytes, conventions: Conventions) -> Record:
    unpickler = _Unpickler(io.BytesIO(packed))
    unpickler.shared = _shared_objects(conventions)
    return cast(Record, unpickler.load())


class _SharedObjects:
    def __init__(self, conventions: Conventions) -> None:
        self.objects = [*conventions, *(rule for c in conventions for rule in c.rules)]
        self._numbers = {shared: number for number, shared in enumerate(self.objects)}
        self.reducers: dict[type, Any] = dict.fromkeys((Convention, Rule), self._reduce)

    def _reduce(self, value: Convention | Rule) -> object:
        number = self._numbers.get(value)
        return value.__reduce_ex__(2) if number is None else (_SharedObjects, (number,))


_shared_objects = cache(_SharedObjects)


class _Unpickler(pickle.Unpickler):
    shared: _SharedObjects

    def find_class(self, module: str, name: str) -> object:
        found = _class_named(module, name)
        return self.shared.objects.__getitem__ if found is _SharedObjects else found


_class_named = cache(pickle.Unpickler(io.BytesIO()).find_class)

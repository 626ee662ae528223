"""What the readers give: a Row from a list of names, or a SourceRecord from an authority file.

Both are plain values, which can be sent to any process. authority/ makes a Record of either.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple, TypeVar

from msgspec import Struct

from lodnames.messages import ReviewFlag

T = TypeVar("T")

BATCH_SIZE = 500  # rows: the fast engine slows on larger graphs, and hand-overs cost on smaller

FORENAMES_FIRST, SURNAMES_FIRST = ORDERS = ("forenames-first", "surnames-first")


class Fact(NamedTuple):
    """One thing that a record says beyond its heading, such as a source or a place of birth."""

    mapping: str  # its name in ontology/crosswalk.ttl
    value: str
    details: tuple[tuple[str, str], ...] = ()  # the name and the value of each
    target: "Relation | None" = None  # the record that a related identity has in the same file

    @property
    def text(self) -> str:
        """Return the value, and for a source also what was found there."""
        found = (value for mapping, value in self.details if mapping == "found")
        return " ".join([self.value, *found]).strip()

    def detail(self, name: str) -> str:
        return next((value for mapping, value in self.details if mapping == name), "")


class Repair(NamedTuple):
    """What a row keeps of its cells as they were typed, once they have been corrected."""

    id: str = ""  # derived from those cells, because published IRIs depend on it
    flags: tuple[ReviewFlag, ...] = ()


class Row(NamedTuple):
    """One name with what is known about it. docs/input.md describes the columns."""

    name: str = ""
    forenames: str = ""
    surnames: str = ""
    id: str = ""
    convention: str = ""
    dates: str = ""
    fuller_form: str = ""
    place: str = ""
    entry: str = ""
    kind: str = ""
    real_name: str = ""
    heading: str = ""
    variant_names: tuple[str, ...] = ()
    same_as: tuple[str, ...] = ()
    identities: tuple[str, ...] = ()  # IRIs known to stand for the person, not for a record
    replaces: tuple[str, ...] = ()

    facts: tuple[Fact, ...] = ()  # from the columns that the crosswalk names
    source: str = ""  # the file, as the user named it
    number: int = 0  # of the row or record in it, as the user's own program would count
    columns: tuple[str, ...] = ()  # a table's own header and cells, for the review sheet
    cells: tuple[str, ...] = ()
    refusal: str = ""  # why the reader could not read it
    pending: str = ""  # from a review sheet, the reasons for review that are still in place
    links_only: bool = False  # from a sheet of candidates: it adds only its links to a record
    authority_keys: tuple[str, ...] = ()  # of the person in a local system, each as "(system)key"
    sheet_record: str = ""  # in a review sheet, equal for the rows that it shows as one record
    order: str = ""  # of a name with no comma: one of ORDERS, if it is known
    repair: Repair | None = None

    @property
    def typed_name(self) -> str:
        """The name as the row gives it, in whichever column."""
        return self.name or f"{self.forenames} {self.surnames}".strip() or self.heading

    @property
    def location(self) -> str:
        return f"{self.source}, row {self.number}" if self.source else f"row {self.number}"


INPUT_COLUMNS = Row._fields[: Row._fields.index("facts")]


class Relation(NamedTuple):
    """Another record, as a source names it."""

    id: str  # empty if the record is known only by its IRI
    iri: str = ""
    agency: str = ""
    parts: tuple[str, ...] = ()  # those of its nodes that are named too, such as "#agent"


class Field(NamedTuple):
    """A MARC field as ISO 2709 holds it, so that even a malformed one comes back unchanged."""

    tag: str
    data: str  # a control field's text, or the indicators and then each subfield after U+001F

    @classmethod
    def of(cls, tag: str, indicators: str, *subfields: tuple[str, str]) -> "Field":
        return cls(tag, indicators + "".join([f"\x1f{code}{text}" for code, text in subfields]))

    @property
    def indicators(self) -> str:
        return self.data.partition("\x1f")[0].ljust(2)[:2]

    @property
    def subfields(self) -> list[tuple[str, str]]:
        return [(part[:1], part[1:]) for part in self.data.split("\x1f")[1:]]

    def values(self, codes: str) -> list[str]:
        """Return the text of each subfield that has one of the codes, without outer blanks."""
        parts = self.data.split("\x1f")[1:]
        return [part[1:].strip() for part in parts if part and part[0] in codes]

    def value(self, code: str) -> str:
        return next(iter(self.values(code)), "")


class MarcSource(NamedTuple):
    leader: str
    fields: tuple[Field, ...]

    def tagged(self, *tags: str) -> list[Field]:
        return [field for field in self.fields if field.tag in tags]


# A subject (an IRI, or a blank node as _:label) with each property and its value. A property is a
# prefixed name or an <IRI>, and a value is a term as N-Triples writes it.
Node = tuple[str, list[tuple[str, str]]]


class RdfSource(NamedTuple):
    """The statements of one record with its labels, agent and blank nodes, or those of a file."""

    subject: str  # the record's node; for a file, the scheme that lodnames wrote, if there is one
    nodes: tuple[Node, ...]
    mentions: tuple[Relation, ...] = ()  # the records of the same file that the statements name


class SourceRecord(Struct, frozen=True, kw_only=True):
    """An authority record as a file has it: what we understand of it, and its whole content."""

    content: MarcSource | RdfSource
    file: str = ""
    number: int = 0

    id: str = ""
    spare_ids: tuple[str, ...] = ()  # longer ids, to use if another person's record has this one
    agency: str = ""  # whose id it is
    iri: str = ""
    base: str = ""  # known if the IRI is a base followed by the id
    authority_keys: tuple[str, ...] = ()

    kind: str = "person"
    heading: str = ""
    entry: str = ""
    variants: tuple[str, ...] = ()
    former_headings: tuple[str, ...] = ()
    dates: str = ""  # only if the heading does not show them
    fuller_form: str = ""
    matches: tuple[str, ...] = ()
    identities: tuple[str, ...] = ()
    deprecated: bool = False
    successors: tuple[Relation, ...] = ()
    facts: tuple[Fact, ...] = ()

    # A record that lodnames made also says how it was made.
    is_ours: bool = False
    is_enriched: bool = True  # it holds more than lodnames could make again from a list
    convention: str = ""
    rule: str = ""
    forenames: str = ""
    surnames: str = ""
    real_name: str = ""
    honours: tuple[str, ...] = ()  # titles, whether the heading shows them or not
    confidence: float = 1.0
    review: tuple[str, ...] = ()

    scheme: tuple[tuple[str, str], ...] = ()  # the title, licence and so on of a file of ours
    file_statements: RdfSource | None = None  # about no record; the file's last record holds them


Input = Row | SourceRecord


def as_row(item: Input) -> Row:
    """Return a row as it is, or a record in the columns that a list of names would give it."""
    if isinstance(item, Row):
        return item
    return Row(
        heading=item.heading,
        id=item.id,
        convention=item.convention,
        forenames=item.forenames,
        surnames=item.surnames,
        dates=item.dates,
        fuller_form=item.fuller_form,
        real_name=item.real_name,
        entry=item.entry,
        kind="" if item.kind == "person" else item.kind,
        variant_names=item.variants,
        same_as=item.matches,
        identities=item.identities,
        facts=item.facts,
        authority_keys=item.authority_keys,
        source=item.file,
        number=item.number,
    )


def batches(values: Iterable[T]) -> Iterator[list[T]]:
    iterator = iter(values)
    while batch := list(islice(iterator, BATCH_SIZE)):
        yield batch

"""The input row: what every reader gives, whatever the format of its file."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple, TypeVar

T = TypeVar("T")

BATCH_SIZE = 500  # rows: the fast engine slows on larger graphs, and hand-overs cost on smaller

# What one of our files says of itself when its maker said nothing. Read back, they count as unsaid.
DEFAULT_TITLE = "Name authorities"
DEFAULT_DESCRIPTION = "Names of persons and families, with headings after IFLA's Names of Persons."


class Recorded(NamedTuple):
    """What an existing authority record says of itself, beyond the input columns."""

    uri: str = ""
    base: str = ""  # set for our own records, whose IRI is the base and the id
    rule: str = ""
    confidence: float = 1.0
    review: tuple[str, ...] = ()
    honours: tuple[str, ...] = ()  # titles, whether the heading shows them or not
    former_headings: tuple[str, ...] = ()
    scheme: tuple[tuple[str, str], ...] = ()  # what our own file says of itself: title, licence…
    deprecated: bool = False
    replaced_by: tuple[str, ...] = ()  # ids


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

    source: str = ""  # the file, as the user named it
    number: int = 0  # of the row or record in it, as the user's own program would count
    columns: tuple[str, ...] = ()  # a table's own header and cells, for the review sheet
    cells: tuple[str, ...] = ()
    refusal: str = ""  # why the reader could make nothing of it
    pending: bool = False  # from a review sheet, with its reasons for review still in place
    links_only: bool = False  # from a sheet of candidates: it adds only its links to a record
    authority_keys: tuple[str, ...] = ()  # of the person in a local system, each as "(system)key"
    sheet_record: str = ""  # in a review sheet, equal for the rows that it shows as one record
    recorded: Recorded | None = None

    @property
    def typed_name(self) -> str:
        """The name as the row gives it, in whichever column."""
        return self.name or f"{self.forenames} {self.surnames}".strip() or self.heading

    @property
    def location(self) -> str:
        return f"{self.source}, row {self.number}" if self.source else f"row {self.number}"


INPUT_COLUMNS = Row._fields[: Row._fields.index("source")]

# The columns that most rows leave empty, as a slice that tells at a glance if this one does.
HINTS = slice(INPUT_COLUMNS.index("fuller_form"), len(INPUT_COLUMNS))
NO_HINTS = Row()[HINTS]


def batches(values: Iterable[T]) -> Iterator[list[T]]:
    iterator = iter(values)
    while batch := list(islice(iterator, BATCH_SIZE)):
        yield batch

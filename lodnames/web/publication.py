"""The choices that shape a whole site, and what `--hide-review` takes out of a record."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from lodnames.authority.cataloguer import Settings
from lodnames.authority.crosswalk import crosswalk
from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.conventions import Conventions, conventions_with
from lodnames.formats.marc.provenance import is_review_note
from lodnames.model import Field, MarcSource, Node

_REVIEW_PROPERTIES = ("ln:confidence", "ln:reviewNote")


class Publication(NamedTuple):
    """These are small, plain values, which go to a worker with each batch."""

    settings: Settings
    dataset: Dataset  # without its sources
    is_served: bool = False
    hides_review: bool = False

    @property
    def conventions(self) -> Conventions:
        return conventions_with(self.settings.convention_files)

    def shown(self, record: Record) -> Record:
        return _without_review(record) if self.hides_review else record

    def shown_nodes(self, nodes: list[Node]) -> list[Node]:
        return list(_without_review_statements(nodes)) if self.hides_review else nodes


def _without_review(record: Record) -> Record:
    source = record.source
    if source and isinstance(source.content, MarcSource):
        source = replace(source, content=_without_review_notes(source.content))
    originals = tuple(map(_without_review, record.originals))
    return replace(record, flags=(), alternatives=(), source=source, originals=originals)


def _without_review_notes(marc: MarcSource) -> MarcSource:
    """The notes are also the reason why the 008 calls the heading provisional."""
    if not any(map(is_review_note, marc.fields)):
        return marc
    at = crosswalk()["establishment"].position or 0
    fields = (
        Field(field.tag, f"{field.data[:at]}a{field.data[at + 1 :]}")
        if field.tag == "008" and field.data[at : at + 1] == "c"
        else field
        for field in marc.fields
        if not is_review_note(field)
    )
    return marc._replace(fields=tuple(fields))


def _without_review_statements(nodes: Iterable[Node]) -> Iterable[Node]:
    for subject, pairs in nodes:
        if kept := [pair for pair in pairs if pair[0] not in _REVIEW_PROPERTIES]:
            yield subject, kept

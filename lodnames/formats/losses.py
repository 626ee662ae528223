"""What an output format cannot carry of a record's source, named by field or by property.

Across families of formats, a part of the source is carried if we would write it again from the
record alone. So the count stays true when the readers and the descriptions learn more.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from lodnames.authority.crosswalk import crosswalk
from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.marc import description as marc_description
from lodnames.formats.marc.names import display, shown_subfields
from lodnames.formats.marc.provenance import NO_AGENCY, is_rule_citation
from lodnames.formats.marc.writing import is_mapped, lost_in_merging
from lodnames.formats.rdf.losses import lost_of_file, lost_statements
from lodnames.formats.tables.facts import fits_in_cell
from lodnames.formats.writing import Format
from lodnames.model import Field, MarcSource
from lodnames.text import letters

# Apart from headings and variants, the subfields that the reader of MARC understands.
_SUBFIELDS = {"024": "a01", "046": "fgst", "368": "d", "378": "q", "682": "i0"}


def file_losses(records: Iterable[Record], format: Format, dataset: Dataset) -> Counter[str]:
    lost = Counter(name for record in records for name in record_losses(record, format, dataset))
    return lost + Counter(dataset_losses(format, dataset))


def record_losses(record: Record, format: Format, dataset: Dataset) -> Iterator[str]:
    if format.family == "marc":
        yield from lost_in_merging(record)
    yield from _replaced_facts(record)
    for original, source in record.as_read:
        content = source.content
        family = "marc" if isinstance(content, MarcSource) else "rdf"
        if format.family == family and format.writer.keeps_source(record, dataset):
            yield from format.writer.unwritable(content)
            continue
        carried = replace(original, **{name: getattr(original, name)[:0] for name in format.omits})
        home = dataset._replace(base=source.base or dataset.base, keep_iris=False, date="")
        if format.family == "rdf" and isinstance(content, MarcSource):
            others = (field for field in content.fields if not is_mapped(field))
            content = content._replace(fields=tuple(others))  # what facts lack, keys hold
        elif format.family == "table":
            carried = replace(carried, facts=tuple(filter(fits_in_cell, carried.facts)))
        if isinstance(content, MarcSource):
            yield from _lost_fields(content, carried, home)
        else:
            yield from lost_statements(content, carried, home)


def _replaced_facts(record: Record) -> Iterator[str]:
    """Yield the column of each value that a row has taken from the record."""
    for fact in (fact for original in record.originals for fact in original.facts):
        column = crosswalk()[fact.mapping].column
        if column and fact.mapping != "related" and fact not in record.facts:
            yield f"{column} (no longer in its row)"


def dataset_losses(format: Format, dataset: Dataset) -> Iterator[str]:
    for source in dataset.sources:
        if format.family == "rdf":
            yield from format.writer.unwritable(source)
        else:
            yield from lost_of_file(source)


def _lost_fields(marc: MarcSource, record: Record, dataset: Dataset) -> Iterator[str]:
    if not any(is_mapped(field) or field.tag in _SUBFIELDS for field in marc.fields):
        yield from (field.tag for field in marc.fields if not _is_only_ours(field))
        return
    made = marc_description.describe(record, dataset).fields
    names = {letters(form) for form in (record.heading.text, *record.variants)}
    texts: dict[str, str] = {}
    for field in made:
        texts[field.tag] = texts.get(field.tag, "") + letters(field.data)
    for field in marc.fields:
        if field.tag == "001" or field in made or _is_only_ours(field):
            continue
        if field.tag[:1] in ("1", "4") and letters(display(field)) in names:
            yield from _lost_from_name(field, texts["024"], record)
        elif field.tag in _SUBFIELDS:
            yield from _lost_from_field(field, texts.get(field.tag, ""))
        else:
            yield field.tag


def _is_only_ours(field: Field) -> bool:
    """Tell whether the field says no more than that lodnames made the record."""
    is_unsigned = field.tag == "040" and {*field.values("acd")} == {NO_AGENCY}
    return is_unsigned or is_rule_citation(field)


def _lost_from_name(field: Field, links: str, record: Record) -> Iterator[str]:
    shown = {code for code, _ in shown_subfields(field)}
    for code, text in field.subfields:
        is_former = code == "w" and text == "nne" and record.former_headings
        is_link = code in ("0", "1") and "://" in text and letters(text.split("://")[1]) in links
        if not (code in shown or is_former or is_link):
            yield f"{field.tag} ${code}"


def _lost_from_field(field: Field, made: str) -> Iterable[str]:
    subfields = [(code, text) for code, text in field.subfields if code != "2"]  # it names a scheme
    lost = [
        f"{field.tag} ${code}"
        for code, text in subfields
        if code not in _SUBFIELDS[field.tag] or letters(text.rpartition(")")[2]) not in made
    ]
    return [field.tag] if len(lost) == len(subfields) else lost

"""A record in MARC 21: its source with the edits, or a new description if it has no MARC source."""

import re
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import DEFAULT_BASE
from lodnames.authority.record import Record
from lodnames.formats.marc.description import (
    describe,
    is_review_note,
    is_rule_citation,
    own_iri_field,
)
from lodnames.formats.marc.reading import display, heading_fields
from lodnames.model import Field, Input, MarcSource, SourceRecord
from lodnames.text import tidy

_NOT_REPEATABLE = ("001", "003", "005", "008", "010", "040", "042", "378", "675", "682")
_PRIVATE = re.compile(r"371|375|667|9\d\d")  # addresses, gender, nonpublic notes, local fields


def marc_of(record: Record, dataset: Dataset) -> MarcSource:
    versions = _versions(record)
    if not versions:
        return describe(record, dataset)
    _, source, (leader, first) = versions[0]
    fields = list(first)
    for _, _, marc in versions[1:]:
        _unite(fields, marc)
    if record.originals:
        before = [describe(original, dataset) for original, _, _ in versions]
        leader = _apply_edits(fields, leader, before, describe(record, dataset), source.is_ours)
    _add_own_iri(fields, dataset.iri_of(record), source)
    return MarcSource(leader, tuple(fields))


def _versions(record: Record) -> list[tuple[Record, SourceRecord, MarcSource]]:
    return [(r, s, s.content) for r, s in record.as_read if isinstance(s.content, MarcSource)]


def _unite(fields: list[Field], other: MarcSource) -> None:
    """Add the fields of another version of the record. Its heading becomes a variant."""
    headings = heading_fields(other)
    for field in other.fields:
        if field in fields or _is_rival(field, fields):
            continue
        if field not in headings:
            _insert(fields, field)
        elif (variant := _as_variant(field)) not in fields:
            _insert(fields, variant)


def _is_rival(field: Field, fields: Sequence[Field]) -> bool:
    """Tell whether the record already has another field that must be the only one of its kind."""
    if is_rule_citation(field):
        return any(map(is_rule_citation, fields))
    return field.tag in _NOT_REPEATABLE and any(other.tag == field.tag for other in fields)


def _as_variant(heading: Field) -> Field:
    return heading._replace(tag="4" + heading.tag[1:])


def _apply_edits(
    fields: list[Field], leader: str, before: Sequence[MarcSource], after: MarcSource, is_ours: bool
) -> str:
    """Change the fields as our description of the record has changed, and return the leader."""
    old = {field for marc in before for field in marc.fields}
    (heading,), (new_heading,) = heading_fields(before[0]), heading_fields(after)
    gone = old.difference(after.fields, [heading])
    new = [f for f in after.fields if f not in old and f != new_heading and f.tag > "009"]
    if not is_ours:  # another library's record gets no notes of ours
        new = [field for field in new if not is_review_note(field) and not is_rule_citation(field)]
    if new_heading != heading:
        _replace_heading(fields, new_heading, keep_old=not is_ours)
    is_restored = before[0].leader[5] == "d" != after.leader[5]
    for at, field in reversed(list(enumerate(fields))):
        if field.tag == "008" and is_ours:
            (was,), (now,) = before[0].tagged("008"), after.tagged("008")
            fields[at] = Field("008", _changed_positions(field.data, was.data, now.data))
        elif (field in gone and field.tag > "009") or (field.tag == "682" and is_restored):
            del fields[at]
    for field in new:
        _add(fields, field)
    return _changed_positions(leader, before[0].leader, after.leader)


def _replace_heading(fields: list[Field], new: Field, keep_old: bool) -> None:
    (old,) = heading_fields(MarcSource("", tuple(fields)))
    fields[fields.index(old)] = new
    fields[:] = (field for field in fields if field != _as_variant(new))
    if keep_old or any(code.isdigit() for code, _ in old.subfields):
        _insert(fields, _as_variant(old))


def _add(fields: list[Field], new: Field) -> None:
    for at, field in enumerate(fields):
        if field.tag == new.tag and field.tag in _NOT_REPEATABLE:
            successors = "".join(f"\x1f0{id}" for id in new.values("0") if id not in field.data)
            fields[at] = field._replace(data=field.data + successors)
            return
        if field.tag[0] == new.tag[0] == "4" and tidy(display(field)) == display(new):
            if new.value("w") and not field.value("w"):  # it is now a former heading
                subfields = [("w", new.value("w")), *field.subfields]
                fields[at] = Field.of(field.tag, field.indicators, *subfields)
            return
    _insert(fields, new)


def _changed_positions(text: str, before: str, after: str) -> str:
    changes = {
        at: new for at, (old, new) in enumerate(zip(before, after, strict=True)) if old != new
    }
    return "".join(changes.get(at, character) for at, character in enumerate(text))


def _add_own_iri(fields: list[Field], iri: str, source: SourceRecord) -> None:
    """An IRI that lodnames gave to the record under another base is replaced."""
    if any(field.tag == "024" and field.value("a") == iri for field in fields):
        return
    earlier = own_iri_field(source.iri)
    if earlier in fields and (source.is_ours or source.base == DEFAULT_BASE):
        fields[fields.index(earlier)] = own_iri_field(iri)
    else:
        _insert(fields, own_iri_field(iri))


def _insert(fields: list[Field], new: Field) -> None:
    """Put the field after the last of its tag, or else before the first with a higher number."""
    same = [at + 1 for at, field in enumerate(fields) if field.tag == new.tag]
    higher = (at for at, field in enumerate(fields) if field.tag.isdigit() and field.tag > new.tag)
    fields.insert(same[-1] if same else next(higher, len(fields)), new)


def lost_in_merging(record: Record) -> Iterator[str]:
    """Yield each field that a merge cannot keep, because MARC allows only one."""
    kept: list[Field] = []
    for _, _, marc in _versions(record):
        rivals = [field for field in marc.fields if field not in kept and _is_rival(field, kept)]
        yield from (f"{field.tag} (of a merged record)" for field in rivals)
        kept += (field for field in marc.fields if field not in rivals)


def without_private_fields(item: Input) -> tuple[Input, int]:
    """Return the item as the public may see it, and how many fields or subfields are left out."""
    if not (isinstance(item, SourceRecord) and isinstance(item.content, MarcSource)):
        return item, 0
    public, count = [], 0
    for field in item.content.fields:
        tag = (
            field.value("6")[:3] if field.tag == "880" else field.tag
        )  # the same in another script
        if _PRIVATE.fullmatch(tag) and not (item.is_ours and is_review_note(field)):
            count += 1
        elif tag == "670" and (notes := field.values("x")):
            count += len(notes)
            subfields = [(code, text) for code, text in field.subfields if code != "x"]
            public += [Field.of(field.tag, field.indicators, *subfields)] if subfields else []
        else:
            public.append(field)
    return replace(item, content=item.content._replace(fields=tuple(public))), count

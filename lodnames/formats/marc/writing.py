"""A record in MARC 21: its source with the edits, or a new description if it has no MARC source."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from lodnames.authority.crosswalk import Mapping, crosswalk, mappings_of
from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import DEFAULT_BASE
from lodnames.authority.record import Record
from lodnames.formats.marc.description import NOT_REPEATABLE, describe
from lodnames.formats.marc.facts import encode, to_key
from lodnames.formats.marc.names import display
from lodnames.formats.marc.provenance import (
    is_review_note,
    is_rule_citation,
    own_iri_field,
)
from lodnames.formats.marc.reading import heading_fields
from lodnames.model import Fact, Field, MarcSource, SourceRecord
from lodnames.text import tidy


def marc_of(record: Record, dataset: Dataset) -> MarcSource:
    versions = _versions(record)
    if not versions:
        return describe(record, dataset)
    _, source, (leader, first) = versions[0]
    fields = list(first)
    for _, _, marc in versions[1:]:
        _unite(fields, marc)
    if record.originals:
        known = [field for field in fields if is_mapped(field) and field.tag > "009"]
        before = [describe(original, dataset, known) for original, _, _ in versions]
        after = describe(record, dataset, known)
        leader = _apply_edits(fields, leader, before, after, source.is_ours)
    if dataset.date and Fact("modified", dataset.date) in record.dated_facts(dataset.date):
        fields = [field for field in fields if field.tag != "005"]
        _insert(fields, Field("005", encode(crosswalk()["modified"], dataset.date)))
    _add_own_iri(fields, dataset.iri_of(record), source)
    return MarcSource(leader, tuple(fields))


def with_marc_keys(record: Record, dataset: Dataset) -> Record:
    """Add to the facts each mapped field of the source that the facts alone would not give back.

    Another library's names are always added, since a later parser might divide them otherwise.
    """
    versions = _versions(record)
    if not versions:
        return record
    source = [f for f in marc_of(record, dataset).fields if is_mapped(f) or is_rule_citation(f)]
    is_ours, neutral = versions[0][1].is_ours, dataset._replace(agency="")
    keys = {field for field in source if field.tag[0] in "1457" and not is_ours}
    while True:  # a key can take the place of a field that would otherwise have been made
        facts = (_key_fact(field) for field in source if field in keys)
        keyed = replace(record, facts=(*record.facts, *facts))
        if not (missing := set(source).difference(keys, describe(keyed, neutral).fields)):
            return keyed
        keys |= missing


def _key_fact(field: Field) -> Fact:
    return Fact("privateField" if _has_private_part(field) else "marcKey", to_key(field))


def is_mapped(field: Field) -> bool:
    return bool(mappings_of(field.tag)) and field.tag.isdigit() and not is_rule_citation(field)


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
    return field.tag in NOT_REPEATABLE and any(other.tag == field.tag for other in fields)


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
    new = [field for field in new if field.tag != "035" and field not in fields]
    if any(field.tag == "670" and is_rule_citation(field) for field in fields):
        fields[:] = [field for field in fields if not is_rule_citation(field)]  # it was release 1's
        new += (field for field in after.fields if is_rule_citation(field) and field not in new)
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
        if field.tag == new.tag and field.tag in NOT_REPEATABLE:
            successors = "".join(f"\x1f0{id}" for id in new.values("0") if id not in field.data)
            fields[at] = field._replace(data=field.data + successors)
            return
        if field.tag[0] == new.tag[0] == "4" and tidy(display(field)) == tidy(display(new)):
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


def without_private_fields(marc: MarcSource, is_ours: bool) -> tuple[MarcSource, int]:
    """Return the record as the public may see it, and how many fields or subfields are left out."""
    public, count = [], 0
    for field in marc.fields:
        if _is_private(field) and not (is_ours and is_review_note(field)):
            count += 1
        elif notes := field.values(codes := _private_codes(field)):
            count += len(notes)
            subfields = [(code, text) for code, text in field.subfields if code not in codes]
            public += [Field.of(field.tag, field.indicators, *subfields)] if subfields else []
        else:
            public.append(field)
    return marc._replace(fields=tuple(public)), count


def _mappings(field: Field) -> tuple[Mapping, ...]:
    """An 880 is another field in another script."""
    return mappings_of(field.value("6")[:3] if field.tag == "880" else field.tag)


def _is_private(field: Field) -> bool:
    return any(mapping.is_private for mapping in _mappings(field))


def _private_codes(field: Field) -> str:
    return "".join(d.subfields for m in _mappings(field) for d in m.details if d.is_private)


def _has_private_part(field: Field) -> bool:
    return _is_private(field) or bool(field.values(_private_codes(field)))

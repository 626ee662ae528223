"""A MARC 21 authority record for what a Record holds, with LC's punctuation."""

from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain

from lodnames.authority.crosswalk import crosswalk, single_mappings
from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import is_iri
from lodnames.authority.kinds import PERSON
from lodnames.authority.record import Record
from lodnames.conventions import load_conventions
from lodnames.formats.marc.facts import encode, facts_in, from_key, subfields_for
from lodnames.formats.marc.names import as_written, display, links_in, name_field, tracing
from lodnames.formats.marc.provenance import NO_AGENCY, our_notes, own_iri_field
from lodnames.model import Fact, Field, MarcSource
from lodnames.text import tidy

NOT_REPEATABLE = ("001", "003", "005", "008", "010", "040", "042", "378", "675", "682")


def describe(record: Record, dataset: Dataset, known: Sequence[Field] = ()) -> MarcSource:
    """Make a field for each claim of the record: its heading, each variant, link and fact.

    A field that is `known`, or that the record keeps as a key, is used instead while all that it
    claims is still true. So it keeps its indicators, its order and its other subfields.
    """
    facts = record.dated_facts(dataset.date)
    keys = [from_key(fact.value) for fact in facts if crosswalk()[fact.mapping].form == "field"]
    leader, *controls = _control_fields(record, facts, dataset)
    claims = list(_claims(record, facts, dataset))
    if not any("040" in crosswalk()[fact.mapping].tags for fact in facts):
        agency, language = dataset.agency or NO_AGENCY, dataset.marc_language
        controls.append(_field("040", "  ", ("a", agency), ("b", language), ("e", "rda")))
    true = chain(map(_bare, claims), (c for field in controls for c in _claims_of(field, record)))
    kept = _still_true([*known, *keys], set(true), record) if known or keys else {}
    holders = {claim: field for field in reversed(kept) for claim in kept[field]}
    made = [holders.get(_bare(claim)) or _field_for(claim, record, dataset) for claim in claims]
    needless = {field.tag for field in kept}
    if holders.get(claims[0]) in keys:  # another library made the heading, so we claim nothing
        needless |= {"040"} if any(f.mapping == "modified" for f in facts) else {"005", "040"}
    else:
        made += our_notes(record, dataset)
    fields = [*(field for field in controls if field.tag not in needless), *made, *kept]
    if record.deprecated and all(field.tag != "682" for field in kept):
        note = "Replaced by" if record.successors else "Withdrawn"
        fields.append(_field("682", "  ", ("i", note), *(("0", id) for id in record.replaced_by)))
    in_order = iter(sorted(kept, key=_block))  # the kept fields stay in their own order
    fields = [next(in_order) if f in kept else f for f in sorted(dict.fromkeys(fields), key=_block)]
    fields = _joined(fields, kept)
    if record.former_headings:
        fields = [_marked_if_former(field, record) for field in fields]
    return MarcSource(leader.data, tuple(sorted(fields, key=_block)))


def _block(field: Field) -> str:
    """Tracings are in one sequence, whatever their tags."""
    tag = field.tag
    return tag[0] if "4" <= tag < "6" else tag


def _still_true(fields: Iterable[Field], true: set[Fact], record: Record) -> dict[Field, set[Fact]]:
    """Return the fields to keep, with their claims. A rival date stays while the first one does."""
    kept: dict[Field, set[Fact]] = {}
    settled: set[str] = set()
    singles = single_mappings()
    for field in (field for field in fields if field.tag.isdigit() and len(field.tag) == 3):
        claims = _claims_of(field, record)
        if all(claim in true or claim.mapping in settled for claim in claims):
            kept[field] = claims
            settled |= singles.intersection(claim.mapping for claim in claims)
    return kept


def _claims(record: Record, facts: Sequence[Fact], dataset: Dataset) -> Iterator[Fact]:
    iri, known = dataset.iri_of(record), crosswalk()
    yield Fact("heading", record.heading.text)
    yield from (Fact("link", link) for link in dict.fromkeys([iri, *record.matches]))
    yield from (Fact("link", link) for link in record.identities)
    described = {fact.value: fact for fact in facts if fact.mapping == "variant"}
    for variant in dict.fromkeys([*record.variants, *described]):
        yield described.get(variant) or Fact("variant", variant)
    for fact in facts:
        mapping = known[fact.mapping]
        is_unresolved = fact.target and not fact.value
        has_field = mapping.subfields or mapping.form == "name"
        if has_field and fact.mapping != "variant" and not is_unresolved:
            yield fact


def _claims_of(field: Field, record: Record) -> set[Fact]:
    claims = {_bare(fact) for fact in facts_in(field, record.kind) if fact.mapping != "variant"}
    claims |= {Fact("link", link) for links in links_in(field) for link in links if is_iri(link)}
    if field.tag[0] in "14":
        text, own = tidy(as_written(field)), (record.heading.text, *record.variants)
        text = text if text in own else tidy(display(field))
        if field.tag[0] == "1" or text not in ("", record.heading.text):
            claims.add(Fact("heading" if field.tag[0] == "1" else "variant", text))
    return claims


def _bare(claim: Fact) -> Fact:
    """Reduce a claim to what both a field and RDF can say of it."""
    details = () if claim.mapping == "variant" else tuple(sorted(claim.details))
    return Fact(claim.mapping, claim.value, details)


def _field_for(claim: Fact, record: Record, dataset: Dataset) -> Field:
    if claim.mapping == "heading" and not record.other_kind:
        return name_field("100", claim.value, record.heading.parts, record.is_family)
    if claim.mapping == "link":
        own, role = own_iri_field(claim.value), "1" if claim.value in record.identities else "0"
        is_own = claim.value == dataset.iri_of(record)
        return own if is_own else _field("024", "7 ", *own.subfields, (role, claim.value))
    if claim.mapping == "heading":
        return tracing("1", claim.value, record.kind, record.convention)
    mapping = crosswalk()[claim.mapping]
    if mapping.form == "name":
        return _named_fact(claim, mapping.tags[0][0], record, dataset)
    if claim == Fact("fullerForm", record.fuller_form):  # MARC takes only the part that is fuller
        claim = claim._replace(value=record.name.fuller_addition or claim.value)
    return _field(mapping.tags[0], mapping.indicators, *subfields_for(claim))


def _named_fact(fact: Fact, block: str, record: Record, dataset: Dataset) -> Field:
    kind = fact.detail("relatedKind") or record.kind
    name, details = tracing(block, fact.value, kind, record.convention), subfields_for(fact)
    before = [(code, text) for code, text in details if code in "wi"]
    after = [(code, text) for code, text in details if code not in "wi"]
    if [code for code, _ in before] == ["i"]:
        before.append(("w", "r"))  # it says that $i names the relationship
    if fact.target and fact.target.id and not after:
        agency = fact.target.agency or dataset.agency or NO_AGENCY
        after = [("0", f"({agency}){fact.target.id.removeprefix(agency + '-')}")]
    indicators = name.indicators[0] + "4" if block == "7" else name.indicators  # source not named
    return _field(name.tag, indicators, *sorted(before, reverse=True), *name.subfields, *after)


def _marked_if_former(field: Field, record: Record) -> Field:
    if field.tag[0] != "4" or field.value("w"):
        return field
    if {tidy(as_written(field)), tidy(display(field))}.isdisjoint(record.former_headings):
        return field
    return Field.of(field.tag, field.indicators, ("w", "nne"), *field.subfields)


def _joined(fields: Sequence[Field], kept: Container[Field]) -> list[Field]:
    """Put the new dates into one 046, and the parts of a field that cannot be repeated into one."""
    joined: dict[object, Field] = {}  # by tag where fields are joined, and else by themselves
    parts = []
    for field in fields:
        is_only = field.tag in NOT_REPEATABLE
        if (is_only or field.tag == "046") and field not in kept:
            parts.append(field)
        else:
            joined[field.tag if is_only and field.tag not in joined else field] = field
    for part in parts:
        whole = joined.get(part.tag)
        joined[part.tag] = Field(part.tag, whole.data + part.data[2:]) if whole else part
    if dates := joined.get("046"):
        joined["046"] = Field.of("046", "  ", *sorted(dates.subfields), ("2", "edtf"))
    if (source := joined.get("040")) and source not in kept and not source.value("c"):
        subfields = [*source.subfields, ("c", source.value("a"))]
        joined["040"] = _field("040", "  ", *sorted(subfields, key=lambda s: "abecd".find(s[0])))
    return list(joined.values())


def _control_fields(record: Record, facts: Sequence[Fact], dataset: Dataset) -> list[Field]:
    """Return the leader, the 001, the 003, the 005 and the 008."""
    known = crosswalk()
    coded = (fact for fact in facts if known[fact.mapping].position is not None)
    codes = {fact.mapping: encode(known[fact.mapping], fact.value) for fact in coded}
    dates = {fact.mapping: fact.value for fact in facts if fact.mapping in ("created", "modified")}
    created = dates.get("created") or dataset.date or load_conventions().date
    status = codes.get("status") or "n"
    if record.deprecated != (status in "dosx"):
        status = "d" if record.deprecated else "c"
    elif record.former_headings and "status" not in codes:
        status = "c"
    has_references = record.variants or any(fact.mapping == "related" for fact in facts)
    differentiated = codes.get("undifferentiated") or ("a" if record.kind == PERSON else "n")
    level = codes.get("establishment") or ("c" if record.flags else "a")  # provisional, or full
    references = "a" if has_references else "n"
    fixed = f"n| azznnaabn          |{references} a{differentiated}{level}     d"
    return [
        Field("LDR", f"00000{status}z  a2200000{codes.get('completeness') or 'n'}  4500"),
        Field("001", record.id),
        Field("003", dataset.agency or NO_AGENCY),
        Field("005", encode(known["modified"], dates.get("modified", created))),
        Field("008", encode(known["created"], created) + fixed),
    ]


@lru_cache(maxsize=1024)
def _field(tag: str, indicators: str, *subfields: tuple[str, str]) -> Field:
    return Field.of(tag, indicators, *((code, text) for code, text in subfields if text))

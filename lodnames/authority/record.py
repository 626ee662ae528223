"""An authority record with the analysis of its heading, ready to be edited and written."""

from msgspec import Struct

from lodnames.authority.crosswalk import crosswalk, distinct
from lodnames.authority.kinds import FAMILY, PERSON
from lodnames.conventions import Convention, terms
from lodnames.headings.heading import Heading
from lodnames.headings.keys import filing_key
from lodnames.messages import ReviewFlag
from lodnames.model import Fact, Relation, SourceRecord
from lodnames.names.name import Name
from lodnames.text import unaccented

DATES_OF_CHANGE = ("created", "modified")


class Match(Struct, frozen=True, gc=False):
    """The record of the known file that a heading comes from."""

    file: str
    id: str
    iri: str

    def as_json(self) -> dict[str, str | None]:
        return {"file": self.file, "id": self.id or None, "uri": self.iri or None}

    def __str__(self) -> str:
        return f"{self.file}, record {self.id}" if self.id else self.file


class Record(Struct, frozen=True, gc=False):
    id: str
    convention: Convention
    name: Name
    heading: Heading
    key: str  # the heading's NACO comparison form
    variants: tuple[str, ...]
    variant_keys: tuple[str, ...]
    confidence: float = 1.0
    flags: tuple[ReviewFlag, ...] = ()
    alternatives: tuple[str, ...] = ()  # the headings of other readings
    real_name: str = ""
    matches: tuple[str, ...] = ()  # IRIs of other authority records for the same name
    identities: tuple[str, ...] = ()  # IRIs that stand for the person
    former_headings: tuple[str, ...] = ()
    deprecated: bool = False
    successors: tuple[Relation, ...] = ()
    facts: tuple[Fact, ...] = ()  # those that the name does not already give
    other_kind: str = ""  # body, place and so on; no convention forms or judges such a heading
    iri: str = ""  # the one that it came with, if any
    source: SourceRecord | None = None  # what it was read from, until it is edited
    originals: tuple["Record", ...] = ()  # after an edit or a merge, the records as they were read
    previous: "Record | None" = None  # its version in the previous edition
    known: Match | None = None

    @property
    def as_read(self) -> list[tuple["Record", SourceRecord]]:
        """Return each unedited record behind this one, with its source. A row gives none."""
        return [(record, record.source) for record in self.originals or [self] if record.source]

    @property
    def agency(self) -> str:
        source = self.originals[0].source if self.originals else self.source
        return source.agency if source else ""

    @property
    def kind(self) -> str:
        return self.other_kind or (FAMILY if self.is_family else PERSON)

    @property
    def replaced_by(self) -> list[str]:
        """Return the id of each successor, or its IRI if it is not in the file."""
        return [successor.id or successor.iri for successor in self.successors]

    @property
    def is_distinguishable(self) -> bool:
        """Whether the heading could take an addition, to tell the person from a namesake."""
        return bool(self.name.titles or self.name.fuller_addition) and not self.as_read

    @property
    def shown_confidence(self) -> float:
        return round(self.confidence * 1000) / 1000  # this is much faster than round(x, 3)

    @property
    def is_family(self) -> bool:
        return bool(self.name.titles and self.name.title(terms.FAMILY))

    @property
    def review(self) -> list[str]:
        return [flag.say() for flag in self.flags]

    @property
    def filing_key(self) -> str:
        return filing_key(self.heading.parts, self.convention)

    @property
    def direct_order(self) -> str:
        return self.name.direct_order or self.name.titles[0].text

    @property
    def fuller_form(self) -> str:
        return self.name.fuller.direct_order if self.name.fuller else self.name.fuller_addition

    @property
    def hidden_labels(self) -> list[str]:
        """Return the forms that a search should find, but that no catalogue would show."""
        heading, direct = self.heading.text, self.direct_order
        plain = unaccented(heading), unaccented(direct)
        forms = dict.fromkeys((direct, *plain, *self.former_headings))
        described = (fact.value for fact in self.facts if fact.mapping == "variant")
        for shown in (heading, *self.variants, *described):
            forms.pop(shown, None)
        return list(forms)

    @property
    def name_facts(self) -> list[Fact]:
        """Return the facts that the name gives: its dates, its titles and its fuller form."""
        name, dates = self.name, self.name.dates
        if not (dates or name.titles or name.fuller or name.fuller_addition):
            return []
        life = (dates.birth, dates.death) if dates else ()
        period = dates.period if dates else ()
        if self.is_family:
            pairs = [*zip(("activeFrom", "activeUntil"), period or life, strict=False)]
        else:
            pairs = [*zip(("birth", "death"), life, strict=False), ("fullerForm", self.fuller_form)]
            pairs += zip(("activeFrom", "activeUntil"), period, strict=False)
            pairs += (("title", honour) for honour in name.honours)
        return [Fact(*pair) for pair in pairs if pair[1]]

    def dated_facts(self, today: str = "") -> tuple[Fact, ...]:
        """Return all the facts. `today` dates a record that is new, or that has changed."""
        facts = [*self.facts, *self.name_facts]
        if self.previous:
            facts += (fact for fact in self.previous.facts if fact.mapping in DATES_OF_CHANGE)
        earlier = self.previous or next(iter(self.originals), self if self.source else None)
        if today and not earlier:
            facts += (Fact(mapping, today) for mapping in DATES_OF_CHANGE)
        elif today and earlier and earlier is not self and earlier._content != self._content:
            facts.insert(0, Fact("modified", today))
        return distinct(facts) if facts else ()

    @property
    def _content(self) -> tuple[object, ...]:
        """Return what a reader would notice the change of, whichever format it was stored in."""
        facts = {
            (fact.mapping, fact.value, () if mapping.form == "name" else frozenset(fact.details))
            for fact in (*self.facts, *self.name_facts)
            if (mapping := crosswalk()[fact.mapping]).group not in ("", "record", "variant")
        }
        links, status = {*self.matches, *self.identities}, (self.deprecated, self.replaced_by)
        return self.heading.text, set(self.variants), links, status, facts

"""An authority record with the analysis of its heading, ready to be edited and written."""

from msgspec import Struct

from lodnames.authority.kinds import FAMILY, PERSON
from lodnames.conventions import Convention, terms
from lodnames.headings.heading import Heading
from lodnames.headings.keys import filing_key
from lodnames.messages import ReviewFlag
from lodnames.model import Relation, SourceRecord
from lodnames.names.name import Name
from lodnames.text import unaccented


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
    other_kind: str = ""  # body, place and so on; no convention forms or judges such a heading
    iri: str = ""  # the one that it came with, if any
    source: SourceRecord | None = None  # what it was read from, until it is edited
    originals: tuple["Record", ...] = ()  # after an edit or a merge, the records as they were read

    @property
    def as_read(self) -> list[tuple["Record", SourceRecord]]:
        """Return each unedited record behind this one, with its source. A row gives none."""
        return [(record, record.source) for record in self.originals or [self] if record.source]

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
        return round(self.confidence, 3)

    @property
    def is_family(self) -> bool:
        return bool(self.name.titles and self.name.title(terms.FAMILY))

    @property
    def review(self) -> list[str]:
        return [flag.say() for flag in self.flags]

    @property
    def filing_key(self) -> str:
        return filing_key(self.heading, self.convention)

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
        for shown in (heading, *self.variants):
            forms.pop(shown, None)
        return list(forms)

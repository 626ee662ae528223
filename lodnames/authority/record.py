"""One person or family, as an authority file holds them."""

from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.headings.heading import Heading
from lodnames.headings.keys import filing_key
from lodnames.headings.variants import drop_duplicates
from lodnames.messages import ReviewFlag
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
    replaced_by: tuple[str, ...] = ()  # ids

    def with_variants(self, forms: Iterable[str]) -> "Record":
        """With those of the forms that it does not have yet, under NACO comparison."""
        found = zip(*drop_duplicates(self.key, list(forms)), strict=True)
        new = {key: form for key, form in found if key not in self.variant_keys}
        return replace(
            self, variants=(*self.variants, *new.values()), variant_keys=(*self.variant_keys, *new)
        )

    @property
    def is_distinguishable(self) -> bool:
        """Whether the name has elements that its heading might add to tell it from a namesake."""
        return bool(self.name.titles or self.name.fuller_addition)

    @property
    def shown_confidence(self) -> float:
        """To three places. Most would plainly round to 1, and are spared `round`, which is slow."""
        return 1.0 if self.confidence > 0.9996 else round(self.confidence, 3)

    @property
    def is_family(self) -> bool:
        return bool(self.name.titles and self.name.title(terms.FAMILY))

    @property
    def review(self) -> list[str]:
        return [doubt.say() for doubt in self.flags]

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
        """Forms that a search should find, but that no catalogue would show."""
        heading, direct = self.heading.text, self.direct_order
        plain = unaccented(heading), unaccented(direct)
        forms = dict.fromkeys((direct, *plain, *self.former_headings))
        for shown in (heading, *self.variants):
            forms.pop(shown, None)
        return list(forms)

"""The ids and IRIs of our records, and the identifiers that other registries give to a person."""

import re
from collections.abc import Iterable
from functools import cache
from hashlib import blake2b
from typing import NamedTuple
from urllib.parse import quote, unquote

from lodnames.conventions import load_conventions
from lodnames.errors import InputError, RefusedNameError
from lodnames.model import Row
from lodnames.rdf.namespaces import RDFS
from lodnames.rdf.subjects import Description
from lodnames.text import fold, tidy

DEFAULT_BASE = "https://example.org/authorities/"

_UNRESERVED = re.compile(r"[A-Za-z0-9_~-][A-Za-z0-9._~-]*")
_SCHEME = re.compile(r"(?:https?://)?(?:www\.)?", re.IGNORECASE)
# After the identifier, a page's address may have an extension, a slash, a query or a fragment.
_ID_IN_ADDRESS = r"(?P<id>[^/.?#&]+)(?:\.[a-z.]+)?/?(?:[?#&].*)?"
_LABELLED = re.compile(r"\(?([a-z]+)(?: id)?[): ][: ]*(.+)", re.IGNORECASE)  # VIAF:1, (DLC)n 1


def derived_id(row: Row) -> str:
    """Derive an id from a normalised row. Published IRIs depend on this, so it never changes."""
    name = row.name or ", ".join(filter(None, [row.surnames, row.forenames])) or row.heading
    if row.place.lower() not in name.lower():
        name += f" {row.place}"
    identity = f"{name.rstrip('.')}|{row.dates}|{row.fuller_form}|{row.real_name}"
    return "n" + blake2b(identity.lower().encode(), digest_size=10).hexdigest()


def is_derived_id(id: str) -> bool:
    return re.fullmatch(r"n[0-9a-f]{20}(-[0-9a-f]{8})?", id) is not None


def record_iri(base: str, id: str) -> str:
    plain = (id.isalnum() and id.isascii()) or _UNRESERVED.fullmatch(id)
    return base + (id if plain else quote(id, safe=""))


def is_iri(text: str) -> bool:
    from pyoxigraph import NamedNode

    try:
        NamedNode(text)
    except ValueError:
        return False
    return True


def checked_base(base: str) -> str:
    """Check the base, and add a closing slash if it ends in a letter or a digit."""
    if "#" in base or not is_iri(base + "id"):
        raise InputError(
            f'--base "{base}" must be an absolute IRI with no #, such as {DEFAULT_BASE}'
        )
    return base + "/" if base[-1].isalnum() else base


class Registry(NamedTuple):
    """The terms in ontology/registries.ttl explain these fields."""

    label: str
    prefix: str
    identifies_agent: bool
    marc_code: str
    short_names: tuple[str, ...]
    pattern: str  # empty if we know nothing about the form of its identifiers
    address: re.Pattern[str]
    is_distinctive: bool
    is_lower_case: bool
    group_length: int
    serial_length: int
    has_check_digit: bool

    def spell(self, typed: str) -> str:
        """Return an identifier as the registry's IRIs spell it, or "" if it has another form."""
        start, hyphen, serial = typed.rpartition("-")
        id = re.sub("[ -]", "", start + serial.zfill(self.serial_length) if hyphen else typed)
        if not re.fullmatch(self.pattern, id, re.IGNORECASE | re.ASCII):
            return ""
        id = id.lower() if self.is_lower_case else id.upper()
        return "-".join(re.findall("." * self.group_length, id)) if self.group_length else id

    def passes_check(self, id: str) -> bool:
        """Test the check digit of an identifier that `spell` gave, if it has one."""
        if not self.has_check_digit:
            return True
        total = 0
        for digit in id.replace("-", ""):
            total = 2 * total + (10 if digit == "X" else int(digit))
        return total % 11 == 1


@cache
def registries() -> tuple[Registry, ...]:
    return tuple(map(_registry, load_conventions().graph.instances("Registry")))


def _registry(entry: Description) -> Registry:
    prefix = entry.value("iriPrefix")
    starts = "|".join(entry.values("addressPattern")) or re.escape(_without_scheme(prefix))
    return Registry(
        label=entry.value(RDFS + "label"),
        prefix=prefix,
        identifies_agent=entry.flag("identifiesAgent"),
        marc_code=entry.value("marcCode"),
        short_names=tuple(entry.values("shortName")),
        pattern=entry.value("typedPattern"),
        address=re.compile(f"(?:{starts}){_ID_IN_ADDRESS}", re.IGNORECASE),
        is_distinctive=entry.flag("isDistinctive"),
        is_lower_case=entry.flag("isLowerCase"),
        group_length=int(entry.value("groupLength") or 0),
        serial_length=int(entry.value("serialLength") or 0),
        has_check_digit=entry.flag("hasCheckDigit"),
    )


def registry_of(iri: str) -> Registry | None:
    """Return the registry of an IRI, or of the address of a page."""
    address = _without_scheme(iri)
    known = (r for r in registries() if address.startswith(_without_scheme(r.prefix)))
    return next(known, None) or _read_address(iri)[0]


def registry_named(text: str) -> Registry | None:
    """Return the one registry that a header names, as "ORCID iD" and "id_viaf" do."""
    words = set(re.findall("[a-z]+", fold(text)))
    words |= {word.removesuffix("id") for word in words}
    named = [r for r in registries() if not words.isdisjoint(map(str.lower, r.short_names))]
    return named[0] if len(named) == 1 else None


def _without_scheme(iri: str) -> str:
    return _SCHEME.sub("", iri, count=1)


def _read_address(text: str) -> tuple[Registry | None, str]:
    address = _without_scheme(text)
    for registry in registries():
        found = registry.pattern and registry.address.fullmatch(address)
        if found and any(map(str.isdigit, found["id"])):
            return registry, tidy(unquote(found["id"]))
    return None, ""


def read_identifier(text: str) -> tuple[Registry | None, str]:
    """Return the registry that a text shows, and the identifier in it, which may be malformed.

    An address shows its registry. So do a label, as in "VIAF:123", and a form such as "Q42".
    """
    text = tidy(text).removeprefix("<").removesuffix(">")
    if "/" in text and (found := _read_address(text))[0]:
        return found
    if (labelled := _LABELLED.fullmatch(text)) and (named := registry_named(labelled[1])):
        return named, labelled[2]
    return next((r for r in registries() if r.is_distinctive and r.spell(text)), None), text


def canonical_iri(text: str, expected: Registry | None = None) -> str:
    """Return the IRI of an identifier that shows its registry, or that is of the expected one.

    A malformed one of the expected registry gets its label. Any other text is unchanged.
    """
    registry, typed = read_identifier(text)
    if registry:
        id = registry.spell(typed)
        return registry.prefix + id if id else text
    if not expected or is_iri(text):
        return text
    id = expected.spell(typed.removesuffix(".0"))  # pandas writes a whole number so
    return expected.prefix + id if id else f"{expected.short_names[0]}: {text}"


def possible_registries(bare: str) -> list[Registry]:
    """Return the registries whose identifiers have this form, with the likeliest first."""
    fitting = [r for r in registries() if r.short_names and r.spell(bare)]
    return sorted(
        fitting, key=lambda r: (not r.has_check_digit, bool(r.group_length) != ("-" in bare))
    )


def sort_links(
    same_as: Iterable[str], identities: Iterable[str]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the IRIs of records, and those of the person. Unknown IRIs count as records."""
    records: set[str] = set()
    agents = set(identities)
    for iri in set(same_as) - agents:
        registry = registry_of(iri)
        (agents if registry and registry.identifies_agent else records).add(iri)
    for iri in sorted(records | agents):
        if not is_iri(iri):
            fitting = (f'"{r.short_names[0]} {iri}"' for r in possible_registries(iri))
            remedy = "".join(
                f"; write {form}, or name the registry in the header" for form in fitting
            )
            raise RefusedNameError(f'the link "{iri}" is not a full IRI, such as https://…{remedy}')
    return tuple(sorted(records)), tuple(sorted(agents))


class Identifier(NamedTuple):
    """A person's identifier in one registry or local system, however it was spelled."""

    registry: str  # a known registry's prefix, the code of a local system, or empty
    value: str

    @classmethod
    def of(cls, iri: str) -> "Identifier":
        """An IRI, the address of its page and a bare identifier such as Q42 all give the same."""
        registry, typed = read_identifier(iri)
        if registry and (id := registry.spell(typed)):
            return cls(registry.prefix, id)
        if not (registry := registry_of(iri)):
            return cls("", iri)
        last = iri.rstrip("/").replace("=", "/").rpartition("/")[2]
        return cls(registry.prefix, last.removesuffix(".html"))

    @classmethod
    def of_key(cls, key: str) -> "Identifier":
        """Read a key such as "(DLC)n  79000003"."""
        if (known := cls.of(key)).registry:
            return known
        system, _, value = key.removeprefix("(").partition(")")
        prefixes = (r.prefix for r in registries() if r.marc_code and r.marc_code == system.lower())
        return cls(next(prefixes, f"({system.lower()})"), value.replace(" ", ""))


def possible_identifiers(typed: str) -> list[Identifier]:
    """Return each identifier that a search may mean. A name gives none.

    A bare number may belong to several registries, and an unknown IRI stands for itself.
    """
    text = tidy(typed)
    identifier = Identifier.of(text)
    if identifier.registry or ("://" in text and is_iri(text)):
        return [identifier]
    if re.fullmatch(r"\([\w-]+\)[a-zA-Z ]*\d.*", text):
        return [Identifier.of_key(text)]
    return [Identifier(r.prefix, r.spell(text)) for r in possible_registries(text)]

"""Ids for rows that have none, and the IRIs of records."""

import re
from hashlib import blake2b
from urllib.parse import quote

from lodnames.errors import InputError
from lodnames.model import Row

DEFAULT_BASE = "https://example.org/authorities/"

_UNRESERVED = re.compile(r"[A-Za-z0-9_~-][A-Za-z0-9._~-]*")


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
    """A base that ends in a letter or a digit is given its closing slash."""
    if "#" in base or not is_iri(base + "id"):
        raise InputError(
            f'--base "{base}" must be an absolute IRI with no #, such as {DEFAULT_BASE}'
        )
    return base + "/" if base[-1].isalnum() else base

"""Choose the folder of each record in a site.

The root of the site corresponds to the base IRI, and a record's folder is named after the end of
its IRI. If an id is not a usable folder name, the record gets a hashed folder under OWN, which
holds the site's own pages and files.
"""

import os
import re
from collections.abc import Collection, Iterable
from hashlib import blake2b
from unicodedata import normalize
from urllib.parse import quote, unquote, urlsplit

OWN = "_/"

_NAME_BYTES, _PATH_BYTES = 255, 700  # limits of file systems, less room for the path of the site
_RESERVED = "the site itself uses that name"
_PAGE_FILE = re.compile(r"index\.(?:(?:\w\w\.)?html?|ttl|jsonld|rdf|nt|marcxml|mrc)", re.IGNORECASE)
SITEMAP_FILE = re.compile(r"sitemap(?:-[0-9]+)?\.xml", re.IGNORECASE)
_UNSAFE = re.compile(r"^\.|[\x00-\x1f\\]")
_UNSAFE_ON_WINDOWS = re.compile(r'(?i)[<>:"|?*]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)')


class Addresses:
    def __init__(self, base: str, ids: Iterable[str], reserved: Collection[str] = ()) -> None:
        parts = urlsplit(base)
        # An IRI resolves only if its id ends a web path. It does not after urn:x: or /?id=
        self.resolves = parts.scheme in ("http", "https") and "?" not in base and bool(parts.path)
        folder, _, stem = parts.path.rpartition("/") if self.resolves else ("", "", "")
        self.base_path = quote(folder, safe="/%:@!$&'()*+,;=") + "/"
        # Sitemaps and canonical links need the site's address.
        self.root = f"{parts.scheme}://{parts.netloc}{self.base_path}" if self.resolves else ""
        self.stem = unquote(stem)  # the n- of https://example.org/authorities/n-
        self.obstacles: dict[str, str] = {}  # why an id cannot name its own folder
        self.twins: dict[str, str] = {}  # ids that differ from an earlier one only in case or form
        self._hashed_folders: dict[str, str] = {}
        first: dict[str, str] = {}
        for id in sorted(ids):
            name = self.name(id)
            if obstacle := _RESERVED if name in reserved else _obstacle(name):
                self.obstacles[id] = obstacle
            elif (twin := first.setdefault(normalize("NFC", name).casefold(), id)) != id:
                self.twins[id] = twin
            elif "/" not in name:
                continue
            digest = blake2b(id.encode(), digest_size=10).hexdigest()
            self._hashed_folders[id] = f"{OWN}records/{digest}/"
        self._ids_by_hashed_folder = {folder: id for id, folder in self._hashed_folders.items()}

    def name(self, id: str) -> str:
        """Return the path that a file host looks for when it is asked for the record's IRI."""
        return self.stem + id

    def folder(self, id: str) -> str:
        """Return the percent-encoded path from the root that the site's links lead to."""
        return self._hashed_folders.get(id) or quote(self.name(id), safe="") + "/"

    def has_hashed_folder(self, id: str) -> bool:
        return id in self._hashed_folders

    def id_at(self, path: str) -> str | None:
        """Return the id that a record at this path would have."""
        name = unquote(path.removesuffix("/"))
        named = name.removeprefix(self.stem) if name.startswith(self.stem) else None
        return self._ids_by_hashed_folder.get(path.removesuffix("/") + "/", named)


def _obstacle(name: str) -> str:
    """Say why a folder cannot have this name, or return "" if it can."""
    steps = name.split("/")
    is_own = steps[0] + "/" == OWN or SITEMAP_FILE.fullmatch(steps[0])
    if is_own or any(map(_PAGE_FILE.fullmatch, steps)):
        return _RESERVED
    if len(name.encode()) > _PATH_BYTES or any(len(s.encode()) > _NAME_BYTES for s in steps):
        return "it is too long for a folder's name"
    unsafe = [_UNSAFE, _UNSAFE_ON_WINDOWS] if os.name == "nt" else [_UNSAFE]
    if not all(steps) or any(pattern.search(step) for pattern in unsafe for step in steps):
        return "it is not a safe folder name"
    return ""

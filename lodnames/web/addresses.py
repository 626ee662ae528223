"""Where each record lies in a site.

A site's root stands for the base, and a record's folder is named as its IRI ends. An id that
makes no plain folder name gets a folder among the site's own, which all lie under OWN.
"""

import os
import re
from collections.abc import Collection, Iterable
from hashlib import blake2b
from unicodedata import normalize
from urllib.parse import quote, unquote, urlsplit

OWN = "_/"

_NAME_BYTES, _PATH_BYTES = 255, 700  # what file systems take, with room for the site's own path
_PAGE_FILE = re.compile(r"index\.(?:(?:\w\w\.)?html?|ttl|jsonld|rdf|nt|marcxml)", re.IGNORECASE)
_UNSAFE = re.compile(r"^\.|[\x00-\x1f\\]")
_UNSAFE_ON_WINDOWS = re.compile(r'(?i)[<>:"|?*]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)')


class Addresses:
    def __init__(self, base: str, ids: Iterable[str], reserved: Collection[str] = ()) -> None:
        parts = urlsplit(base)
        # Whether the id ends a path on the web, as it does not after urn:x: or /?id=
        self.resolves = parts.scheme in ("http", "https") and "?" not in base and bool(parts.path)
        folder, _, stem = parts.path.rpartition("/") if self.resolves else ("", "", "")
        self.base_path = quote(folder, safe="/%:@!$&'()*+,;=") + "/"
        self.stem = unquote(stem)  # the n- of https://example.org/authorities/n-
        self.obstacles: dict[str, str] = {}  # why an id can have no folder of its name
        self.twins: dict[str, str] = {}  # ids that some file systems take for an earlier one
        self._detours: dict[str, str] = {}
        first: dict[str, str] = {}
        for id in sorted(ids):
            name = self.name(id)
            if obstacle := "the site itself uses that name" * (name in reserved) or _obstacle(name):
                self.obstacles[id] = obstacle
            elif (twin := first.setdefault(normalize("NFC", name).casefold(), id)) != id:
                self.twins[id] = twin
            elif "/" not in name:
                continue
            digest = blake2b(id.encode(), digest_size=10).hexdigest()
            self._detours[id] = f"{OWN}records/{digest}/"
        self._detoured = {folder: id for id, folder in self._detours.items()}

    def name(self, id: str) -> str:
        """The path that a file host looks for when it is asked for the record's IRI."""
        return self.stem + id

    def folder(self, id: str) -> str:
        """Where the site's links lead: a path from its root, as a URL spells it."""
        return self._detours.get(id) or quote(self.name(id), safe="") + "/"

    def is_detoured(self, id: str) -> bool:
        return id in self._detours

    def id_at(self, path: str) -> str | None:
        """The id that a record there would have."""
        name = unquote(path.removesuffix("/"))
        named = name.removeprefix(self.stem) if name.startswith(self.stem) else None
        return self._detoured.get(path.removesuffix("/") + "/", named)


def _obstacle(name: str) -> str:
    steps = name.split("/")
    if steps[0] + "/" == OWN or any(map(_PAGE_FILE.fullmatch, steps)):
        return "the site itself uses that name"
    if len(name.encode()) > _PATH_BYTES or any(len(s.encode()) > _NAME_BYTES for s in steps):
        return "it is too long for a folder's name"
    unsafe = [_UNSAFE, _UNSAFE_ON_WINDOWS] if os.name == "nt" else [_UNSAFE]
    if not all(steps) or any(pattern.search(step) for pattern in unsafe for step in steps):
        return "it makes no safe folder name"
    return ""

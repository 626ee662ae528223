"""The user's choices about how records are made."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lodnames.authority.known import KnownFile
from lodnames.conventions import ConventionFile, load_conventions
from lodnames.errors import InputError
from lodnames.headings.heading import DATE_STYLES
from lodnames.names.lexicon import LocalName, read_local_names
from lodnames.names.scorer import STYLES


class Settings(NamedTuple):
    """Every choice that affects a record, as plain values that can be sent to any process."""

    convention: str = ""
    convention_files: tuple[ConventionFile, ...] = ()
    lexicon: tuple[LocalName, ...] = ()
    style: str = ""
    date_style: str = "comma"
    known: KnownFile | None = None

    @classmethod
    def load(
        cls,
        convention: str = "",
        convention_paths: Iterable[Path | str] | None = None,
        lexicon_paths: Iterable[Path | str] | None = None,
        style: str | None = None,
        date_style: str = "comma",
    ) -> "Settings":
        """Read and check the user's files and the convention's name."""
        conventions = load_conventions(convention_paths or ())
        lexicon = read_local_names(tuple(map(Path, lexicon_paths or ())))
        for choice, allowed in ((style or STYLES[0], STYLES), (date_style, DATE_STYLES)):
            if choice not in allowed:
                raise InputError(f'Unknown style "{choice}". Choose one of {", ".join(allowed)}')
        tag = conventions.get(convention).tag
        return cls(tag, conventions.own_files, lexicon, style or "", date_style)

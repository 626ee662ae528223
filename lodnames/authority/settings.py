"""The user's choices about how records are made."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from lodnames.authority.known import KnownFile
from lodnames.conventions import ConventionFile, load_conventions
from lodnames.errors import InputError
from lodnames.headings.heading import DATE_STYLES
from lodnames.model import ORDERS, Row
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
        style, date_style = checked_style(style or ""), _one_of(DATE_STYLES, date_style, "style")
        tag = conventions.get(convention).tag
        return cls(tag, conventions.own_files, lexicon, style, date_style)


def checked_style(style: str) -> str:
    return style and _one_of(STYLES, style, "style")


def checked_order(order: str) -> str:
    return order and _one_of(ORDERS, order, "order")


def _one_of(allowed: Sequence[str], choice: str, what: str) -> str:
    if choice not in allowed:
        raise InputError(f'Unknown {what} "{choice}". Choose one of {", ".join(allowed)}')
    return choice


def in_order(row: Row, order: str) -> Row:
    """Give the row's name the order that the user chose, if any."""
    return row._replace(order=order) if checked_order(order) and row.name else row

"""The shapes as Turtle: those written by hand, and those generated from the conventions."""

import re

from lodnames.conventions import Convention, Conventions
from lodnames.files import SHAPES
from lodnames.validation.assumed import AssumedPatterns
from lodnames.validation.expressions import loosely
from lodnames.validation.patterns import Patterns, reversed_years
from lodnames.validation.records import NOT_NAMES, quoted

_PREFIX = re.compile(r"^@prefix .*\n", re.MULTILINE)
_TITLE = "# SHACL shapes for name authority records, from lodnames (conventions {}; MIT licence).\n"


def written_shapes(name: str) -> str:
    return (SHAPES / f"{name}.ttl").read_text(encoding="utf-8")


def heading_shapes(conventions: Conventions, assumed: Convention | None = None) -> str:
    """Records that name no convention are held to the assumed one."""
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        trim_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined
    )
    environment.filters |= {"quoted": quoted, "loosely": loosely}
    template = (SHAPES / "templates/headings.ttl.jinja").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        conventions=[Patterns(convention, conventions) for convention in conventions],
        assumed=assumed and AssumedPatterns(assumed, conventions),
        reversed_years=reversed_years(),
        not_names=sorted(NOT_NAMES),
    )


def record_shapes(conventions: Conventions, assumed: Convention | None = None) -> str:
    """All the shapes that look at one record at a time."""
    is_shipped = not conventions.own_files and not assumed
    headings = written_shapes("headings") if is_shipped else heading_shapes(conventions, assumed)
    return written_shapes("records") + "\n" + headings


def export_shapes(conventions: Conventions, convention: str = "") -> str:
    """One document with every shape, which needs no ontology and no code of ours."""
    assumed = conventions.get(convention) if convention else None
    turtle = record_shapes(conventions, assumed) + "\n" + written_shapes("clashes")
    prefixes = "".join(sorted(set(_PREFIX.findall(turtle))))
    body = re.sub(r"\n{3,}", "\n\n", _PREFIX.sub("", turtle))
    return f"{_TITLE.format(conventions.version)}\n{prefixes}\n{body}"

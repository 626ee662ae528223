"""The options that several commands share, singly and in groups.

A command takes a whole group as one parameter, and `with_groups` spreads it out for Typer.
"""

import inspect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, is_dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from lodnames.cli.files import local_files
from lodnames.cli.reporting import say

if TYPE_CHECKING:
    from lodnames.authority.cataloguer import Settings
    from lodnames.authority.dataset import Dataset
    from lodnames.inputs.streams import ReadOptions
    from lodnames.model import Input

Files = Annotated[list[Path], Argument(metavar="FILE...", help="Input files; - is standard input.")]
Output = Annotated[
    Path | None, Option("--output", "-o", metavar="OUT", help="Write here, not to standard output.")
]

OutputFormat = Annotated[
    str,
    Option(
        "--to",
        metavar="FORMAT",
        help="The output's format: ttl, nt, jsonld, jsonld-readable, rdfxml, madsrdf, jsonl, csv, "
        "xlsx, marc, marcxml, csl-json or biblatex. Without it, OUT's extension decides, or else "
        "it is ttl.",
    ),
]
ListFormat = Annotated[
    Literal["text", "csv", "json"] | None,
    Option("--format", help="The list's format. Without it, OUT's extension decides."),
]
ConventionFiles = Annotated[
    list[Path] | None,
    Option("--conventions", metavar="PATH", help="Your own convention file, or a folder of them."),
]
AssumedConvention = Annotated[
    str,
    Option("--convention", "-c", metavar="ID", help="The convention of records that name none."),
]
Engine = Annotated[Literal["auto", "pyshacl", "fast"], Option("--engine", help="The SHACL engine.")]
Order = Annotated[
    Literal["forenames-first", "surnames-first"] | None,
    Option(
        "--order",
        help="The order of names that have no comma. Without it, the header or the list shows it.",
    ),
]
Known = Annotated[
    Path | None,
    Option("--known", metavar="FILE", help="An authority file whose headings settle names."),
]
Base = Annotated[str, Option("--base", metavar="IRI", help="What the records' IRIs begin with.")]


@dataclass(frozen=True)
class Reading:
    """How the input files are read."""

    from_: Annotated[
        str, Option("--from", metavar="FORMAT", help="The input's format, if it is not detected.")
    ] = ""
    encoding: Annotated[
        str, Option("--encoding", metavar="NAME", help="The input's encoding, such as cp1252.")
    ] = ""
    sheet: Annotated[
        str, Option("--sheet", metavar="NAME", help="The sheet of a workbook to read.")
    ] = ""
    column: Annotated[
        list[str] | None,
        Option(
            "--column",
            metavar="[FIELD=]HEADER",
            help="The column that holds the name, or that field.",
        ),
    ] = None
    all_kinds: Annotated[
        bool,
        Option("--all-kinds", help="Carry the records of bodies, meetings, places and titles too."),
    ] = False
    full_dates: Annotated[
        bool,
        Option("--full-dates", help="Keep the days and months of a table's dates, not only years."),
    ] = False
    order: Order = None
    split: Annotated[
        str, Option("--split", metavar="SEPARATOR", help="What separates several people in a cell.")
    ] = ""

    @property
    def options(self) -> "ReadOptions":
        from lodnames.inputs.streams import ReadOptions

        return ReadOptions(
            format=self.from_,
            encoding=self.encoding,
            sheet=self.sheet,
            columns=tuple(self.column or ()),
            all_kinds=self.all_kinds,
            notify=say,
            full_dates=self.full_dates,
            order=self.order or "",
            split=self.split,
        )

    def read(self, files: Sequence[Path]) -> Iterator["Input"]:
        from lodnames.formats.reading import read_file

        for file in files:
            yield from read_file(file, self.options)


@dataclass(frozen=True)
class Conventions:
    """Which conventions and lexicons apply."""

    convention: Annotated[
        str,
        Option(
            "--convention",
            "-c",
            metavar="ID",
            help="A tag, country or language; `lodnames conventions` lists them.",
        ),
    ] = ""
    conventions: ConventionFiles = None
    lexicon: Annotated[
        list[Path] | None,
        Option("--lexicon", metavar="FILE", help="Your own list of forenames and surnames."),
    ] = None
    known: Known = None

    @property
    def files(self) -> list[Path]:
        return [*local_files(self.conventions, self.lexicon), *filter(None, [self.known])]

    def settings(self) -> "Settings":
        from lodnames.authority.cataloguer import Settings

        settings = Settings.load(self.convention, self.conventions, self.lexicon)
        if not self.known:
            return settings
        from lodnames.formats.known_file import with_known_file

        return with_known_file(settings, self.known, say)


@dataclass(frozen=True)
class Cataloguing(Conventions):
    """How new headings are made."""

    style: Annotated[
        Literal["register", "title-page", "mixed"] | None,
        Option(
            "--style",
            help="Whether names are full legal names or as on title pages. "
            "It is detected in lists of 150 or more.",
        ),
    ] = None
    date_style: Annotated[
        Literal["comma", "parentheses"], Option("--date-style", help="How a heading shows dates.")
    ] = "comma"

    def settings(self) -> "Settings":
        return super().settings()._replace(style=self.style or "", date_style=self.date_style)


@dataclass(frozen=True)
class Description:
    """What the authority file says about itself. The fields are those of a Dataset."""

    base: Base = ""
    keep_iris: Annotated[
        bool,
        Option("--keep-iris", help="Let others' records keep their IRIs, and not move to --base."),
    ] = False
    title: Annotated[
        str, Option("--title", metavar="TEXT", help="The title of the authority file.")
    ] = ""
    description: Annotated[
        str, Option("--description", metavar="TEXT", help="What the authority file holds.")
    ] = ""
    licence: Annotated[
        str, Option("--licence", "--license", metavar="IRI", help="The licence of the records.")
    ] = ""
    publisher: Annotated[
        str, Option("--publisher", metavar="TEXT", help="Who publishes them: a name or an IRI.")
    ] = ""
    date: Annotated[
        str, Option("--date", metavar="YYYY-MM-DD", help="The date of new and changed records.")
    ] = ""

    def dataset(self) -> "Dataset":
        from lodnames.authority.dataset import Dataset

        return Dataset(language="", **vars(self))


@dataclass(frozen=True)
class MarcDescription(Description):
    agency: Annotated[
        str,
        Option("--agency", metavar="CODE", help="Your MARC organization code, for new records."),
    ] = ""


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Replace each parameter that is a group by the group's options."""
    parameters = inspect.signature(command).parameters.values()
    groups: dict[str, Any] = {
        p.name: p.annotation for p in parameters if is_dataclass(p.annotation)
    }
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}

    @wraps(command)
    def spread(**given: object) -> None:
        grouped = {
            name: group(**{member: given.pop(member) for member in members[name]})
            for name, group in groups.items()
        }
        command(**given, **grouped)

    flat = [
        member.replace(kind=member.KEYWORD_ONLY)
        for p in parameters
        for member in (members[p.name].values() if p.name in groups else [p])
    ]
    spread.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return spread

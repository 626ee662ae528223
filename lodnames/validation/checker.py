"""From an engine's results to faults that a person can act on."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cached_property, lru_cache

from pyoxigraph import RdfFormat, parse

from lodnames.authority.cataloguer import Cataloguer, Settings
from lodnames.authority.clashes import Clash
from lodnames.authority.existing import expected_heading
from lodnames.authority.tidying import normalize_row
from lodnames.conventions import Convention, Conventions
from lodnames.errors import RefusedNameError
from lodnames.headings.heading import make_heading
from lodnames.messages import translations
from lodnames.model import Row
from lodnames.names.reading import read_name
from lodnames.rdf.namespaces import SH
from lodnames.validation.descriptions import OURS, Descriptions
from lodnames.validation.engines import Result, compile_shapes, is_turtle
from lodnames.validation.fault import Fault
from lodnames.validation.records import BLANK, PREFERRED_LABEL, Records, plain, quoted
from lodnames.validation.shapes import record_shapes, written_shapes

# The kinds of fault that writing the heading anew would mend.
_UNINVERTED = ("DirectOrder", "PerhapsDirectOrder")
_MISWRITTEN = ("UnderPreposition", "PrefixBehind", "TitleInFront", "TitleForm")


class Checker:
    """Shapes, compiled once."""

    def __init__(
        self, turtle: str, engine: str, conventions: Conventions, assumed: Convention | None
    ) -> None:
        self._validate = compile_shapes(turtle, engine)
        self._descriptions = Descriptions(turtle)
        self._conventions, self._assumed = conventions, assumed
        self._by_iri = {convention.iri: convention for convention in conventions}

    def faults(self, data: str, records: Records | None = None, file: str = "") -> list[Fault]:
        results = self._validate(data)
        if not results:
            return []
        records = records or Records(_as_ntriples(data))
        # One shape can fail on one value in several ways, which would all read alike.
        distinct = {
            (r.focus, r.shape, r.value, self._descriptions.behind(r)): r for r in sorted(results)
        }
        blamed = self._blamed(distinct.values(), records)
        return [
            self._fault(result, records, file, heading)
            for result in distinct.values()
            for heading in blamed.get((result.focus, result.shape), [""])
        ]

    def _blamed(
        self, results: Iterable[Result], records: Records
    ) -> dict[tuple[str, str], list[str]]:
        """Which of a record's several headings break a shape: each is checked again, alone."""
        suspects = [
            (result, heading)
            for result in results
            if self._descriptions.shape(result.shape).kind in (*_UNINVERTED, *_MISWRITTEN)
            and len(headings := sorted(set(records.headings(result.focus)))) > 1
            for heading in headings
        ]
        if not suspects:
            return {}
        alone = (f"<{BLANK}{n}> {PREFERRED_LABEL} {h} .\n" for n, (_, h) in enumerate(suspects))
        broken = {(result.focus, result.shape) for result in self._validate("".join(alone))}
        blamed = defaultdict(list)
        for n, (result, heading) in enumerate(suspects):
            if (f"<{BLANK}{n}>", result.shape) in broken:
                blamed[result.focus, result.shape].append(plain(heading))
        return blamed

    def _fault(self, result: Result, records: Records, file: str, heading: str) -> Fault:
        shape, record = self._descriptions.behind(result), records.owner(result.focus)
        convention = self._by_iri.get(records.convention(record), self._assumed)
        language = (convention or self._conventions.get()).language
        heading = heading or records.heading(record, language)
        row = Row(heading=heading, kind="family" if records.is_family(record) else "")
        expected = self._mended(row, shape.kind, convention) if convention else ""
        value = "" if result.value in (result.focus, record) else plain(result.value)
        result = result._replace(messages=())
        return Fault(plain(record), heading, shape, result, value, expected, file=file)

    def _mended(self, row: Row, kind: str, convention: Convention) -> str:
        if kind not in (*_UNINVERTED, *_MISWRITTEN):
            return ""
        with suppress(RefusedNameError):
            row, parser = normalize_row(row), self._cataloguer.parser(convention.tag)
            proposed = expected_heading(row, parser)
            if kind in _UNINVERTED and proposed.entry != "surname":
                name = read_name(Row(row.heading, entry="surname"), parser)
                proposed = make_heading(name, convention)
            if proposed.text != row.heading:
                return proposed.text
        return ""

    @cached_property
    def _cataloguer(self) -> Cataloguer:
        return Cataloguer(Settings(convention_files=self._conventions.own_files))


def _as_ntriples(data: str) -> str:
    if not is_turtle(data):
        return data
    return "".join([f"{quad.triple} .\n" for quad in parse(data, RdfFormat.TURTLE)])


@lru_cache(maxsize=16)
def checker_for(conventions: Conventions, assumed: Convention | None, engine: str) -> Checker:
    return Checker(record_shapes(conventions, assumed), engine, conventions, assumed)


def check_records(document: bytes, conventions: Conventions, engine: str) -> list[Fault]:
    """One batch of whole records as our writers give them, with no checks across records."""
    return checker_for(conventions, None, engine).faults(document.decode())


def clash_fault(clash: Clash) -> Fault:
    focus = clash.record if clash.record.startswith("_:") else f"<{clash.record}>"
    shape = f"<{OURS}{'VariantIsAnotherHeading' if clash.is_variant else 'SameHeading'}>"
    component, severity = f"<{SH}SPARQLConstraintComponent>", f"<{SH}Warning>"
    result = Result(focus, shape, component, severity, quoted(clash.label))
    heading = "" if clash.is_variant else clash.label
    described = _written("clashes").shape(shape)
    return Fault(clash.record, heading, described, result, clash.label, other=clash.other)


def second_heading_fault(record: str, heading: str, file: str) -> Fault:
    """An earlier file gave the record another heading in that language."""
    shape, component = f"<{OURS}TwoHeadings>", f"<{SH}UniqueLangConstraintComponent>"
    result = Result(record, shape, component, f"<{SH}Violation>")
    described = _written("records").shape(shape)._replace(message=translations("report.two_files"))
    return Fault(plain(record), plain(heading), described, result, file=file)


@cache
def _written(name: str) -> Descriptions:
    return Descriptions(written_shapes(name))

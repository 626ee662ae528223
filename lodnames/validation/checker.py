"""From an engine's results to faults that a person can act on."""

from contextlib import suppress
from functools import cache, cached_property, lru_cache

from lodnames.authority.cataloguer import Cataloguer, Policy
from lodnames.authority.clashes import Clash
from lodnames.authority.established import proposal
from lodnames.authority.tidying import tidied
from lodnames.conventions import Convention, Conventions
from lodnames.errors import RefusedNameError
from lodnames.headings.heading import make_heading
from lodnames.names.reading import read_name
from lodnames.namespaces import SH
from lodnames.rows import Row
from lodnames.validation.descriptions import OURS, Descriptions
from lodnames.validation.engines import Result, compile_shapes
from lodnames.validation.fault import Fault
from lodnames.validation.records import Records, plain, quoted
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

    def faults(self, ntriples: str, records: Records | None = None, file: str = "") -> list[Fault]:
        results = self._validate(ntriples)
        if not results:
            return []
        records = records or Records(ntriples)
        # One shape can fail on one value in several ways, which would all read alike.
        distinct = {
            (r.focus, r.shape, r.value, self._descriptions.behind(r)): r for r in sorted(results)
        }
        return [self._fault(result, records, file) for result in distinct.values()]

    def _fault(self, result: Result, records: Records, file: str) -> Fault:
        shape, record = self._descriptions.behind(result), records.owner(result.focus)
        convention = self._by_iri.get(records.convention(record), self._assumed)
        heading = records.heading(record, (convention or self._conventions.get()).language)
        row = Row(heading=heading, kind="family" if records.is_family(record) else "")
        expected = self._mended(row, shape.kind, convention) if convention else ""
        value = "" if result.value in (result.focus, record) else plain(result.value)
        result = result._replace(messages=())
        return Fault(plain(record), heading, shape, result, value, expected, file=file)

    def _mended(self, row: Row, kind: str, convention: Convention) -> str:
        if kind not in (*_UNINVERTED, *_MISWRITTEN):
            return ""
        with suppress(RefusedNameError):
            row, parser = tidied(row), self._cataloguer.parser(convention.tag)
            proposed = proposal(row, parser)
            if kind in _UNINVERTED and proposed.entry != "surname":
                name = read_name(Row(row.heading, entry="surname"), parser)
                proposed = make_heading(name, convention)
            if proposed.text != row.heading:
                return proposed.text
        return ""

    @cached_property
    def _cataloguer(self) -> Cataloguer:
        return Cataloguer(Policy(convention_files=self._conventions.own_files))


@lru_cache(maxsize=8)
def checker_for(conventions: Conventions, assumed: Convention | None, engine: str) -> Checker:
    return Checker(record_shapes(conventions, assumed), engine, conventions, assumed)


def check_records(ntriples: bytes, conventions: Conventions, engine: str) -> list[Fault]:
    """One batch of whole records as our writer gives them, with no checks across records."""
    return checker_for(conventions, None, engine).faults(ntriples.decode())


def clash_fault(clash: Clash) -> Fault:
    focus = clash.record if clash.record.startswith("_:") else f"<{clash.record}>"
    shape = f"<{OURS}{'VariantIsAnotherHeading' if clash.is_variant else 'SameHeading'}>"
    component, severity = f"<{SH}SPARQLConstraintComponent>", f"<{SH}Warning>"
    result = Result(focus, shape, component, severity, quoted(clash.label))
    heading = "" if clash.is_variant else clash.label
    return Fault(
        clash.record, heading, _clashes().shape(shape), result, clash.label, other=clash.other
    )


@cache
def _clashes() -> Descriptions:
    return Descriptions(written_shapes("clashes"))

"""Describe each fault, and report them all as text, JSON, JUnit XML or SHACL's own vocabulary."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from pyoxigraph import Literal, RdfFormat, parse

from lodnames.messages import (
    LANGUAGES,
    Translations,
    choose_translation,
    counted,
    message,
    translations,
)
from lodnames.rdf.namespaces import DCT, RDF, RDFS, SH, prefixed
from lodnames.rdf.subjects import Description, SubjectMap, Term, is_blank, local_name
from lodnames.text import printable
from lodnames.validation.engines import Result, rdflib_graph
from lodnames.validation.records import BLANK, quoted, term_text

if TYPE_CHECKING:
    import rdflib

SHAPES_NAMESPACE = "https://w3id.org/lodnames/shapes#"

_SEVERITIES = {f"<{SH}Warning>": "warning", f"<{SH}Info>": "info"}


class Shape(NamedTuple):
    """The description of a shape, as a report needs it."""

    kind: str
    label: Translations
    message: Translations
    section: Translations
    path: str = ""  # as Turtle


@dataclass(frozen=True, slots=True)
class Fault:
    """A fault of a record, or of its scheme. `sentence` explains it to a person."""

    record: str  # its IRI, even if the fault is in its #heading or #agent
    heading: str
    _shape: Shape = field(repr=False)
    _result: Result = field(repr=False)
    value: str = ""  # the value at fault, where there is one
    expected: str = ""  # the right heading, where it is known
    other: str = ""  # the IRI of the record that it clashes with
    file: str = ""

    @property
    def kind(self) -> str:
        """Return a short name that scripts can rely on, such as UnderPreposition."""
        return self._shape.kind

    @property
    def severity(self) -> str:
        """Return "violation", "warning" or "info"."""
        return _SEVERITIES.get(self._result.severity, "violation")

    @property
    def is_violation(self) -> bool:
        return self.severity == "violation"

    def fails(self, strict: bool = False) -> bool:
        """Tell whether a pipeline should stop for it. With `strict`, a warning stops it too."""
        return self.is_violation or (strict and self.severity == "warning")

    def section(self, language: str = "en") -> str:
        """Return the section of the convention or standard that states the broken rule."""
        return choose_translation(self._shape.section, language)

    def sentence(self, language: str = "en") -> str:
        """Name the record, the problem, the rule and, if it is known, the right heading."""
        record = f"{self.record} “{self.heading}”" if self.heading else self.record
        problem = choose_translation(self._shape.message, language).removesuffix(".")
        if section := self.section(language):
            problem += f" ({section})"
        found = "" if self.value == self.heading else self.value
        details = {"found": found, "other": self.other, "expected": self.expected}
        clauses = [
            message(f"report.{key}", language, text) for key, text in details.items() if text
        ]
        return " ".join(printable(f"{record}: {'; '.join([problem, *clauses])}.").splitlines())


class ShapeIndex:
    """Reads descriptions from the Turtle of the shapes, because engines drop language tags."""

    def __init__(self, turtle: str) -> None:
        self._graph = SubjectMap(parse(turtle, RdfFormat.TURTLE))
        self.shape = cache(self._shape)

    def explain(self, result: Result) -> Shape:
        """Describe the result's shape. Complete a message that is missing or has variables."""
        shape = self.shape(result.shape)
        if result.unexpected:
            name = _with_prefixes(result.unexpected)
            texts = tuple((tag, f"{text.removesuffix('.')}: {name}") for tag, text in shape.message)
            shape = shape._replace(message=texts, path=result.unexpected)
        if result.messages and any("{?" in text or "{$" in text for _, text in shape.message):
            return shape._replace(message=(("", result.messages[0]),))
        if shape.message:
            return shape
        name = local_name(term_text(result.component)).removesuffix("ConstraintComponent")
        parameter = "sparql" if name == "SPARQL" else name[0].lower() + name[1:]
        values = self._graph[result.shape[1:-1]].terms(SH + parameter)
        constraint = " ".join(
            [f"sh:{parameter}", *(self._format_parameter(value) for value in values[:1])]
        )
        details = [constraint.strip(), *filter(None, [_with_prefixes(shape.path)])]
        return shape._replace(
            message=translations("report.unmet_on_path" if shape.path else "report.unmet", *details)
        )

    def _shape(self, term: str) -> Shape:
        shape = self._graph[term[1:-1]]
        queries = map(self._graph.__getitem__, shape.values(SH + "sparql"))
        messages = [_translations_of(node, SH + "message") for node in (shape, *queries)]
        named = shape.iri and not shape.iri.startswith(BLANK)
        kind = shape.iri if named else "Local"
        if kind.startswith(SHAPES_NAMESPACE):
            kind = local_name(kind).rpartition(".")[2]
        label = _translations_of(shape, RDFS + "label") or _translations_of(shape, SH + "name")
        unlabelled = (("", local_name(kind)),) if named else translations("report.local_shapes")
        return Shape(
            kind,
            label or unlabelled,
            messages[0] or (messages[1] if len(messages) == 2 else ()),
            _translations_of(shape, DCT + "source"),
            self._path(shape.value(SH + "path")) if shape.terms(SH + "path") else "",
        )

    def _path(self, node: str) -> str:
        if not is_blank(node):
            return f"<{node}>"
        if self._graph[node].terms(RDF + "first"):
            return f"( {' '.join(self._path(str(step)) for step in self._graph.members(node))} )"
        kinds = (p for p in self._graph[node].statements if p.startswith(SH))
        steps = (f"sh:{local_name(p)} {self._path(self._graph[node].value(p))}" for p in kinds)
        return f"[ {' ; '.join(steps)} ]"

    @staticmethod
    def _format_parameter(term: Term) -> str:
        if isinstance(term, Literal):
            return term.value
        return _with_prefixes(f"<{term}>") if not term.startswith(("_:", BLANK)) else ""


def _translations_of(node: Description, property: str) -> Translations:
    return tuple(
        (term.language or "", term.value) if isinstance(term, Literal) else ("", term)
        for term in node.terms(property)
    )


def _with_prefixes(turtle: str) -> str:
    terms = turtle.split()
    return " ".join(prefixed(term[1:-1]) if term.startswith("<") else term for term in terms)


@dataclass(frozen=True)
class Report:
    """The faults that were found, and how many records were checked."""

    faults: tuple[Fault, ...]
    records: int
    without_convention: int = 0  # persons and families that no convention was applied to

    @property
    def conforms(self) -> bool:
        """Tell whether there is no violation. There may still be warnings."""
        return not any(fault.is_violation for fault in self.faults)

    def text(self, language: str = "en", most: int | None = None) -> str:
        """Give a sentence for each fault, grouped by kind. `most` limits each group."""
        return report_text(self.faults, self.records, language, most, self.without_convention)

    def to_json(self, language: str = "en") -> str:
        return _as_json(self, language)

    def to_junit(self, language: str = "en", strict: bool = False) -> str:
        """Return JUnit XML. Warnings are failures only with `strict`."""
        return _as_junit(self, language, strict)

    def to_turtle(self) -> str:
        """Return a sh:ValidationReport. In SHACL, a warning also makes sh:conforms false."""
        return _as_turtle(self)

    def to_graph(self) -> "rdflib.Graph":
        """Return the sh:ValidationReport as an rdflib graph."""
        return rdflib_graph(self.to_turtle())

    def __bool__(self) -> bool:
        return self.conforms

    def __str__(self) -> str:
        return self.text()


def report_text(
    faults: Iterable[Fault],
    records: int,
    language: str = "en",
    most: int | None = None,
    without_convention: int = 0,
) -> str:
    """Only the faults that are shown are held in memory. Violations come first."""
    shown, counts, files = defaultdict(list), Counter[tuple[bool, str, str]](), set()
    for fault in faults:
        label = choose_translation(fault._shape.label, language)
        counts[group := (not fault.is_violation, fault.severity, label)] += 1
        files.add(fault.file)
        if most is None or counts[group] <= most:
            shown[group].append(fault)
    lines, totals = [], Counter[str]()
    for group, count in sorted(counts.items()):
        _, severity, label = group
        totals[severity] += count
        lines.append(f"{label}: {counted(count, severity, language=language)}")
        for fault in shown[group]:
            file = f"{fault.file}: " if fault.file and len(files - {""}) > 1 else ""
            lines.append(f"  {file}{fault.sentence(language)}")
        if hidden := count - len(shown[group]):
            lines.append(f"  {message('report.more', language, hidden)}")
    if without_convention:
        unchecked = counted(without_convention, "record", language=language)
        lines.append(message("report.no_convention", language, unchecked))
    checked = counted(records, "record", language=language)
    found = (counted(totals[kind], kind, language=language) for kind in ("violation", "warning"))
    lines.append(
        message(f"report.{'checked' if counts else 'conforms'}", language, checked, *found)
    )
    return printable("\n".join(lines))


def _as_json(report: Report, language: str) -> str:
    faults = [
        {
            "file": fault.file or None,
            "record": fault.record,
            "heading": fault.heading or None,
            "kind": fault.kind,
            "severity": fault.severity,
            "section": fault.section(language) or None,
            "value": fault.value or None,
            "expected": fault.expected or None,
            "other": fault.other or None,
            "message": fault.sentence(language),
        }
        for fault in report.faults
    ]
    summary = {
        "conforms": report.conforms,
        "records": report.records,
        "without_convention": report.without_convention,
        "violations": sum(fault.is_violation for fault in report.faults),
        "warnings": sum(fault.severity == "warning" for fault in report.faults),
    }
    return json.dumps(summary | {"faults": faults}, ensure_ascii=False, indent=2)


def _as_junit(report: Report, language: str, strict: bool) -> str:
    """Write a test case for each record and kind of fault, and one that counts the records."""
    cases: dict[tuple[str, str, str], list[Fault]] = defaultdict(list)
    for fault in report.faults:
        cases[fault.file, fault.record, fault.kind].append(fault)
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name="lodnames validate")
    SubElement(
        suite,
        "testcase",
        classname="lodnames",
        name=counted(report.records, "record", language=language),
    )
    for (file, record, kind), faults in cases.items():
        case = SubElement(suite, "testcase", classname=printable(kind), name=printable(record))
        if file:
            case.set("file", printable(file))
        sentences = [fault.sentence(language) for fault in faults]
        if any(fault.fails(strict) for fault in faults):
            note = SubElement(case, "failure", type=faults[0].severity, message=sentences[0])
        else:
            note = SubElement(case, "system-out")
        note.text = "\n".join(sentences)
    failures = len(suite.findall("testcase/failure"))
    for element in (root, suite):
        element.attrib |= {"tests": str(len(suite)), "failures": str(failures), "errors": "0"}
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode")


def _as_turtle(report: Report) -> str:
    statements = [
        "[] a sh:ValidationReport",
        f"    sh:conforms {'false' if report.faults else 'true'}",
        *map(_turtle_result, report.faults),
    ]
    return f"@prefix sh: <{SH}> .\n\n" + " ;\n".join(statements) + " ."


def _turtle_result(fault: Fault) -> str:
    result = fault._result
    pairs = {
        "focusNode": result.focus,
        "resultPath": fault._shape.path,
        "value": result.value,
        "resultSeverity": result.severity,
        "sourceShape": result.shape,
        "sourceConstraintComponent": result.component,
        "resultMessage": ",\n            ".join(
            f"{quoted(fault.sentence(x))}@{x}" for x in LANGUAGES
        ),
    }
    lines = [f"        sh:{name} {_abbreviate(term)}" for name, term in pairs.items() if term]
    return " ;\n".join(["    sh:result [\n        a sh:ValidationResult", *lines]) + "\n    ]"


def _abbreviate(term: str) -> str:
    if term.startswith(f"<{BLANK}"):
        return term_text(term)
    name = term.removeprefix(f"<{SH}").removesuffix(">")
    return f"sh:{name}" if term.startswith(f"<{SH}") and name.isalpha() else term

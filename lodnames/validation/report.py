"""Report the outcome of a validation as text, JSON, JUnit XML or SHACL's own vocabulary."""

import json
from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from lodnames.messages import LANGUAGES, choose_translation, counted, message
from lodnames.rdf.namespaces import SH
from lodnames.text import printable
from lodnames.validation.engines import rdflib_graph
from lodnames.validation.faults import Fault
from lodnames.validation.records import BLANK, quoted, term_text

if TYPE_CHECKING:
    import rdflib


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
        several_files = len({fault.file for fault in self.faults if fault.file}) > 1
        lines = []
        for (_, severity, label), faults in self._groups(language):
            lines.append(f"{label}: {counted(len(faults), severity, language=language)}")
            for fault in faults[:most]:
                file = f"{fault.file}: " if several_files and fault.file else ""
                lines.append(f"  {file}{fault.sentence(language)}")
            if most is not None and len(faults) > most:
                lines.append(f"  {message('report.more', language, len(faults) - most)}")
        if self.without_convention:
            records = counted(self.without_convention, "record", language=language)
            lines.append(message("report.no_convention", language, records))
        return printable("\n".join([*lines, self._summary(language)]))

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

    def _groups(self, language: str) -> list[tuple[tuple[bool, str, str], list[Fault]]]:
        """Group the faults by label, with the violations first."""
        groups = defaultdict(list)
        for fault in self.faults:
            label = choose_translation(fault._shape.label, language)
            groups[not fault.is_violation, fault.severity, label].append(fault)
        return sorted(groups.items())

    def _summary(self, language: str) -> str:
        records = counted(self.records, "record", language=language)
        if not self.faults:
            return message("report.conforms", language, records)
        violations = sum(fault.is_violation for fault in self.faults)
        warnings = sum(fault.severity == "warning" for fault in self.faults)
        counts = (
            counted(violations, "violation", language=language),
            counted(warnings, "warning", language=language),
        )
        return message("report.checked", language, records, *counts)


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

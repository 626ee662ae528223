"""A report for programs: JSON, JUnit XML, and SHACL's own vocabulary."""

import json
from collections import defaultdict
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from lodnames.messages import LANGUAGES, counted
from lodnames.rdf.namespaces import SH
from lodnames.text import printable
from lodnames.validation.fault import Fault
from lodnames.validation.records import BLANK, quoted

if TYPE_CHECKING:
    from lodnames.validation.report import Report


def as_json(report: "Report", language: str) -> str:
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


def as_junit(report: "Report", language: str, strict: bool) -> str:
    """A test case for each record and kind of fault, and one that counts the records."""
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


def as_turtle(report: "Report") -> str:
    statements = [
        "[] a sh:ValidationReport",
        f"    sh:conforms {'false' if report.faults else 'true'}",
        *map(_result, report.faults),
    ]
    return f"@prefix sh: <{SH}> .\n\n" + " ;\n".join(statements) + " ."


def _result(fault: Fault) -> str:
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
    lines = [f"        sh:{name} {_short(term)}" for name, term in pairs.items() if term]
    return " ;\n".join(["    sh:result [\n        a sh:ValidationResult", *lines]) + "\n    ]"


def _short(term: str) -> str:
    if term.startswith(f"<{BLANK}"):
        return "_:" + term[len(BLANK) + 1 : -1]
    name = term.removeprefix(f"<{SH}").removesuffix(">")
    return f"sh:{name}" if term.startswith(f"<{SH}") and name.isalpha() else term

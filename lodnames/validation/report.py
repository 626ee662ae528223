"""The outcome of a validation, and its text."""

from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lodnames.messages import choose_translation, counted, message
from lodnames.text import printable
from lodnames.validation import formats
from lodnames.validation.engines import rdflib_graph
from lodnames.validation.fault import Fault

if TYPE_CHECKING:
    import rdflib


@dataclass(frozen=True)
class Report:
    """The faults that were found, and how many records were checked."""

    faults: tuple[Fault, ...]
    records: int
    without_convention: int = 0  # records whose headings no convention was applied to

    @property
    def conforms(self) -> bool:
        """There is no violation. There may be warnings."""
        return not any(fault.is_violation for fault in self.faults)

    def text(self, language: str = "en", most: int | None = None) -> str:
        """A sentence for each fault, grouped and counted; at `most` so many of each kind."""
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
        return formats.as_json(self, language)

    def to_junit(self, language: str = "en", strict: bool = False) -> str:
        """JUnit XML, in which warnings are failures only if `strict`."""
        return formats.as_junit(self, language, strict)

    def to_turtle(self) -> str:
        """A sh:ValidationReport. As SHACL defines it, sh:conforms is false after a warning too."""
        return formats.as_turtle(self)

    def to_graph(self) -> "rdflib.Graph":
        """The same as an rdflib graph."""
        return rdflib_graph(self.to_turtle())

    def __bool__(self) -> bool:
        return self.conforms

    def __str__(self) -> str:
        return self.text()

    def _groups(self, language: str) -> list[tuple[tuple[bool, str, str], list[Fault]]]:
        """Violations first."""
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

"""One thing that is wrong with one record."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lodnames.messages import Translations, choose_translation, message
from lodnames.rdf.namespaces import SH
from lodnames.text import printable
from lodnames.validation.engines import Result

_SEVERITIES = {f"<{SH}Warning>": "warning", f"<{SH}Info>": "info"}


class Shape(NamedTuple):
    """What a shape says of itself."""

    kind: str
    label: Translations
    message: Translations
    section: Translations
    path: str = ""  # as Turtle


@dataclass(frozen=True, slots=True)
class Fault:
    """A fault of a record, or of its scheme. `sentence` tells it to a person."""

    record: str  # its IRI, also where the fault lies in its #heading or #agent
    heading: str
    _shape: Shape = field(repr=False)
    _result: Result = field(repr=False)
    value: str = ""  # the value at fault, where there is one
    expected: str = ""  # the right heading, where it is known
    other: str = ""  # the IRI of the record that it clashes with
    file: str = ""

    @property
    def kind(self) -> str:
        """A short name that scripts can rely on, such as UnderPreposition."""
        return self._shape.kind

    @property
    def severity(self) -> str:
        """violation, warning or info."""
        return _SEVERITIES.get(self._result.severity, "violation")

    @property
    def is_violation(self) -> bool:
        return self.severity == "violation"

    def fails(self, strict: bool = False) -> bool:
        """Whether a pipeline should stop for it. If `strict`, it does for a warning too."""
        return self.is_violation or (strict and self.severity == "warning")

    def section(self, language: str = "en") -> str:
        """Where the rule behind it is written: a section of a convention or a standard."""
        return choose_translation(self._shape.section, language)

    def sentence(self, language: str = "en") -> str:
        """The record, what is wrong, the rule, and the right value where it is known."""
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

"""Read the conventions from Turtle into frozen tables."""

from lodnames.conventions.loading import (
    ConventionFile,
    Conventions,
    conventions_with,
    load_conventions,
)
from lodnames.conventions.model import Convention, Particle, Rule, TitleForm, Usage

__all__ = [
    "Convention",
    "ConventionFile",
    "Conventions",
    "Particle",
    "Rule",
    "TitleForm",
    "Usage",
    "conventions_with",
    "load_conventions",
]

"""Personal names as library headings and validated authority records, by IFLA's conventions.

>>> import lodnames
>>> str(lodnames.heading("Guillermo del Toro", "es-MX"))
'Toro, Guillermo del'

What `__all__` names is the whole public API. The subpackages may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lodnames.errors import (
    ConventionError,
    InputError,
    LodnamesError,
    LodnamesWarning,
    RefusedNameError,
)

if TYPE_CHECKING:
    from lodnames.api import (
        Fault,
        Heading,
        Report,
        convention_graph,
        convert,
        heading,
        query,
        validate,
    )

__all__ = [
    "ConventionError",
    "Fault",
    "Heading",
    "InputError",
    "LodnamesError",
    "LodnamesWarning",
    "RefusedNameError",
    "Report",
    "convention_graph",
    "convert",
    "heading",
    "query",
    "validate",
]

if not TYPE_CHECKING:

    def __getattr__(name):
        # Loaded when first asked for, so that a command pays only for what it uses.
        if name in __all__:
            return getattr(import_module("lodnames.api"), name)
        raise AttributeError(f"module 'lodnames' has no attribute {name!r}")

    def __dir__():
        return __all__

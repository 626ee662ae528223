"""Check authority records against the SHACL shapes, and report what is wrong."""

from lodnames.validation.checker import check_records, clash_fault, validate_files, validate_triples
from lodnames.validation.report import Fault, Report
from lodnames.validation.shapes import export_shapes

__all__ = [
    "Fault",
    "Report",
    "check_records",
    "clash_fault",
    "export_shapes",
    "validate_files",
    "validate_triples",
]

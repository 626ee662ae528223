"""MARC 21, as ISO 2709 and as MARCXML."""

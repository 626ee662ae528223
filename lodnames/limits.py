"""Limits on the size of input. They are far above real use, and docs/input.md lists them."""

NAME_LENGTH = 1_000  # characters
FACT_SIZE = 9_000  # bytes of a source or a biography; a MARC field holds 9,999 with its codes
ROW_LENGTH = 1_000_000  # characters of a table's row, a line of text or a JSON record
ROWS_WITH_ONE_ID = 200  # different rows that may be merged into one record
NESTING = 100  # levels of JSON, XML or RDF triple terms
ENTITY_LENGTH = 10_000  # characters that one XML entity expands to
REMEMBERED_CELLS = 100_000  # different dates of a column that are checked only once

# Later years are flagged. They are fixed, because the clock must not change a file's records.
LATEST_BIRTH = 2029
LATEST_DEATH = 2039

UNPACKED_SIZE = 100_000_000  # bytes that any gzip or zip file may unpack to
UNPACKED_RATIO = 200  # a larger file may unpack to this many times its packed size


def unpacked_size(packed_size: int) -> int:
    """Return how many bytes a packed file of this size may unpack to."""
    return max(UNPACKED_SIZE, UNPACKED_RATIO * packed_size)


def sheet_memory(unpacked_size: int) -> int:
    """Return how many bytes of memory a sheet may need, in a workbook of this size."""
    return 500_000_000 + 20 * unpacked_size

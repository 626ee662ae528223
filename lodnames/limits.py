"""How much we take from a file. Each limit is far above real use; docs/input.md lists them."""

NAME_LENGTH = 1_000  # characters
ROW_LENGTH = 1_000_000  # characters of a table's row, a line of text or a JSON record
NESTING = 100  # levels of JSON, XML or RDF triple terms
ENTITY_LENGTH = 10_000  # characters that one XML entity expands to

UNPACKED_SIZE = 100_000_000  # bytes that any gzip or zip file may unpack to
UNPACKED_RATIO = 200  # beyond that, how many times its own size


def unpacked_size(packed_size: int) -> int:
    """The most bytes that a packed file of this size may hold."""
    return max(UNPACKED_SIZE, UNPACKED_RATIO * packed_size)


def sheet_memory(unpacked_size: int) -> int:
    """The most bytes that laying out a sheet may take, in a workbook of this size."""
    return 500_000_000 + 20 * unpacked_size

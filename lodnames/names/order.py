"""Read a name whose surnames come first, with no comma after them."""

from lodnames.names.context import Draft, Reader
from lodnames.names.name import Name, join_parts
from lodnames.names.particles import group_parts
from lodnames.names.tokens import Has


def read_surnames_first(draft: Draft, read_rest: Reader) -> Name:
    """Read "Quispe Mamani Rosa Elena" in a list that is known to put the surnames first."""
    parts = group_parts(draft.tokens, draft.context.convention)
    if not draft.flags & Has.SURNAMES_FIRST or len(parts) < 2:
        return read_rest(draft)
    split = min(2, len(parts) - 1)
    return Name(join_parts(parts[split:]), tuple(parts[:split]))

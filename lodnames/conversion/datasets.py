"""What the output says of itself: as the user gives it, or as our own earlier file said."""

from lodnames.authority.cataloguer import Policy
from lodnames.authority.identifiers import DEFAULT_BASE
from lodnames.conversion.batches import cataloguer_for
from lodnames.rows import Row
from lodnames.writers import Dataset


def settled_dataset(given: Dataset, policy: Policy, row: Row) -> Dataset:
    """Fills the empty fields from the file that the row is from, if it is one of ours."""
    earlier = {"base": DEFAULT_BASE, "language": cataloguer_for(policy).default.language}
    if row.recorded and row.recorded.base:
        earlier |= dict(row.recorded.scheme) | {"base": row.recorded.base}
    return given._replace(**{k: v for k, v in earlier.items() if not getattr(given, k)}).checked()

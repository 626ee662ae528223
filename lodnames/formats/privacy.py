"""What a library keeps to itself: the crosswalk marks it, and it is never published."""

from msgspec.structs import replace

from lodnames.authority.crosswalk import private_properties, public_facts
from lodnames.formats.marc.writing import without_private_fields
from lodnames.model import Input, MarcSource, RdfSource, Row


def without_private_parts(item: Input) -> tuple[Input, int]:
    """Return the item as the public may see it, and how many parts of it are left out."""
    facts = public_facts(item.facts)
    if isinstance(item, Row):
        return item._replace(facts=facts) if item.facts else item, len(item.facts) - len(facts)
    content: MarcSource | RdfSource
    if isinstance(item.content, MarcSource):
        content, count = without_private_fields(item.content, item.is_ours)
    else:
        content, count = _without_private_statements(item.content)
    if item.file_statements:
        rest, more = _without_private_statements(item.file_statements)
        item, count = replace(item, file_statements=rest), count + more
    return replace(item, content=content, facts=facts), count


def _without_private_statements(source: RdfSource) -> tuple[RdfSource, int]:
    private = private_properties()
    count = sum(property in private for _, pairs in source.nodes for property, _ in pairs)
    nodes = ((s, [pair for pair in pairs if pair[0] not in private]) for s, pairs in source.nodes)
    return source._replace(nodes=tuple(node for node in nodes if node[1])), count

"""Write the table in docs/crosswalk.md again, from ontology/crosswalk.ttl."""

import argparse
import re

from lodnames.authority.crosswalk import crosswalk
from lodnames.files import ONTOLOGY

PAGE = ONTOLOGY.parent / "docs/crosswalk.md"
HEADER = "| Fact | MARC 21 | RDF | Of | Column | Only for |\n|---|---|---|---|---|---|\n"


def place(mapping, tags):
    subfields = " ".join(f"${code}" for code in mapping.subfields)
    position = "" if mapping.position is None else f"/{mapping.position:02}"
    return f"{', '.join(tags)} {subfields}".strip() + position


def row(mapping, parent=None):
    label = mapping.labels["en"] + " (private)" * mapping.is_private
    text = f", with the text in `{mapping.value_property}`" if mapping.node_class else ""
    cells = (
        f"- {label}" if parent else label,
        place(mapping, (parent or mapping).tags),
        f"`{mapping.property}`{text}",
        mapping.stated_of or "its node",
        mapping.column and f"`{mapping.column}`",
        ", ".join(sorted(mapping.kinds)),
    )
    return f"| {' | '.join(cells)} |\n"


def page():
    facts = (mapping for mapping in crosswalk().values() if mapping.stated_of)
    table = "".join(row(m) + "".join(row(d, m) for d in m.details) for m in facts)
    before, after = re.split(rf"{re.escape(HEADER)}(?:\|.*\n)*", PAGE.read_text("utf-8"))
    return before + HEADER + table + after


def main():
    argparse.ArgumentParser(description=__doc__).parse_args()
    PAGE.write_text(page(), "utf-8")


if __name__ == "__main__":
    main()

"""Generate shapes/headings.ttl from the ontology. `make generated` runs this."""

import argparse

from lodnames.conventions import load_conventions
from lodnames.files import SHAPES, open_output
from lodnames.validation.shapes import heading_shapes


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with open_output(SHAPES / "headings.ttl") as stream:
        stream.write(heading_shapes(load_conventions()).encode())


if __name__ == "__main__":
    main()

"""Generate shapes/headings.ttl from the ontology. `make generated` runs this."""

from lodnames.conventions import load_conventions
from lodnames.files import SHAPES, open_output
from lodnames.validation.shapes import heading_shapes

with open_output(SHAPES / "headings.ttl") as stream:
    stream.write(heading_shapes(load_conventions()).encode())

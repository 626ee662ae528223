"""python -m lodnames.validation: brings shapes/headings.ttl up to date with the ontology."""

from lodnames.conventions import load_conventions
from lodnames.files import SHAPES, open_output
from lodnames.validation.shapes import heading_shapes

with open_output(SHAPES / "headings.ttl") as stream:
    stream.write(heading_shapes(load_conventions()).encode())

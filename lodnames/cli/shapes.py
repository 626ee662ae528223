"""lodnames shapes"""

from typing import Annotated

from typer import Option

from lodnames.cli import options
from lodnames.files import open_output


def shapes(
    convention: Annotated[
        str,
        Option(
            "--convention", "-c", metavar="ID", help="The convention of records that name none."
        ),
    ] = "",
    conventions: options.ConventionFiles = None,
    output: options.Output = None,
) -> None:
    """Write all the SHACL shapes as one Turtle file, for any engine."""
    from lodnames.conventions import load_conventions
    from lodnames.validation import export_shapes

    options.check_output(options.local_files(conventions), output)
    turtle = export_shapes(load_conventions(conventions or ()), convention)
    with open_output(output) as stream:
        stream.write(turtle.encode())

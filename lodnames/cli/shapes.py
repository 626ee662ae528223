"""The command `lodnames shapes`."""

from lodnames.cli import options
from lodnames.cli.files import check_output, local_files
from lodnames.files import open_output


def shapes(
    convention: options.AssumedConvention = "",
    conventions: options.ConventionFiles = None,
    output: options.Output = None,
) -> None:
    """Write all the SHACL shapes as one Turtle file, for any engine."""
    from lodnames.conventions import load_conventions
    from lodnames.validation import export_shapes

    check_output(output, local_files(conventions))
    turtle = export_shapes(load_conventions(conventions or ()), convention)
    with open_output(output) as stream:
        stream.write(turtle.encode())

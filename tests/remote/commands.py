"""The real commands in this process, which spares each the time to load the shapes anew."""

from subprocess import CompletedProcess

from typer.testing import CliRunner

from lodnames.cli import COULD_NOT_RUN, application
from lodnames.errors import LodnamesError


def run(*arguments, input=None):
    words = list(map(str, arguments))
    try:
        done = CliRunner().invoke(
            application(tuple(words[:1])), words, input, catch_exceptions=False
        )
    except LodnamesError as error:
        return CompletedProcess(words, COULD_NOT_RUN, "", str(error))
    return CompletedProcess(words, done.exit_code, done.stdout, done.stderr)

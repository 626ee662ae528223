"""The command `lodnames push`."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import TYPE_CHECKING, Annotated, BinaryIO, NoReturn

import typer
from typer import Argument, Option

from lodnames.cli import options
from lodnames.cli.files import public_inputs
from lodnames.cli.reporting import EXAMPLES_SHOWN, say, say_losses, say_private, say_refused
from lodnames.errors import InputError
from lodnames.messages import counted
from lodnames.model import Input

if TYPE_CHECKING:
    from lodnames.conversion import Job
    from lodnames.validation import Report


def push(
    file: Annotated[
        Path, Argument(metavar="FILE", help="Records, or names to convert; - is standard input.")
    ],
    url: Annotated[str, Argument(metavar="URL", help="The store, such as http://localhost:7878.")],
    graph: Annotated[
        str,
        Option("--graph", metavar="IRI", help="The named graph. The default is the records' base."),
    ] = "",
    replace: Annotated[
        bool, Option("--replace", help="Replace what the graph holds, instead of adding to it.")
    ] = False,
    engine: options.Engine = "auto",
    *,
    cataloguing: options.Cataloguing,
    reading: options.Reading,
    description: options.Description,
) -> None:
    """Validate records, and load them with the conventions into a triple store.

    Credentials come from LODNAMES_STORE_USER and LODNAMES_STORE_PASSWORD, or LODNAMES_STORE_TOKEN.
    """
    from lodnames.authority.identifiers import checked_base
    from lodnames.conventions import conventions_with
    from lodnames.conversion import Job
    from lodnames.rdf.parsing import read_triples
    from lodnames.remote.store import (
        GRAPH_STORE,
        RemoteStore,
        checked_graph,
        upload,
        write_conventions,
    )
    from lodnames.validation import validate_triples

    store = RemoteStore(url, GRAPH_STORE)
    graph = graph and checked_graph(graph)
    settings, given = cataloguing.settings(), description.dataset()
    in_force = conventions_with(settings.convention_files)
    with _on_disk(file) as path, TemporaryFile() as triples:
        if (bases := _copy_our_rdf(path, reading.from_, triples)) is None:
            items = public_inputs(reading.read([path]))
            report, base = _convert(items, Job(settings, "nt", given, engine), triples)
            bases = [base]
        elif given.base and [checked_base(given.base)] != bases:
            raise InputError(f"{file}: its IRIs are pushed as they are; convert can change --base")
        elif given.title or given.description or given.licence or given.publisher or given.date:
            raise InputError(
                f"{file}: is pushed as it is; convert can change its title, description, "
                "licence, publisher or dates"
            )
        else:
            statements, assumed = read_triples(path, reading.from_), cataloguing.convention
            report = validate_triples(statements, in_force, convention=assumed, engine=engine)
        _check(report, file)
        if not graph and len(bases) != 1:
            raise InputError(f"{file}: has no single base to name the graph after: give --graph")
        graph = graph or bases[0]
        write_conventions(in_force, triples)
        upload(store, triples, graph, replace)
    what = f"{counted(report.records, 'record')} and the conventions"
    done = f"replaced the graph {graph} with {what}" if replace else f"added {what} to {graph}"
    say(f"{store}: {done}.")


@contextmanager
def _on_disk(file: Path) -> Iterator[Path]:
    """The file is read more than once, and a pipe cannot be."""
    from lodnames.inputs.streams import open_input

    if str(file) != "-" and file.is_file():
        yield file
        return
    with TemporaryDirectory() as folder, open_input(file) as stream:
        path = Path(folder, "standard input" if str(file) == "-" else file.name)
        with path.open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        yield path


def _copy_our_rdf(path: Path, format: str, stream: BinaryIO) -> list[str] | None:
    """Copy RDF that lodnames wrote and return its bases. For any other file, return None."""
    from pyoxigraph import DefaultGraph, NamedNode, RdfFormat, Triple, serialize

    from lodnames.authority.crosswalk import private_properties
    from lodnames.inputs.detection import RDF_FORMATS, detect_format, named_format
    from lodnames.inputs.streams import head, open_input
    from lodnames.rdf.namespaces import LN, VOID
    from lodnames.rdf.parsing import read_triples
    from lodnames.rdf.terms import expand

    with open_input(path) as file:
        format = named_format(format) if format else detect_format(head(file), path)
    if format not in RDF_FORMATS:
        return None
    bases: dict[str, None] = {}
    is_ours, in_named_graphs, left_out = False, 0, 0
    private = {expand(name)[1:-1] for name in private_properties()}

    def triples() -> Iterator[Triple]:
        nonlocal is_ours, in_named_graphs, left_out
        for statement in read_triples(path, format):
            predicate = statement.predicate.value
            if predicate in private:
                left_out += 1
                continue
            is_ours = is_ours or predicate.startswith(LN)
            if predicate == VOID + "uriSpace" and isinstance(statement.subject, NamedNode):
                bases[statement.subject.value] = None
            in_named_graphs += not isinstance(statement.graph_name, DefaultGraph)
            yield statement.triple

    serialize(triples(), stream, RdfFormat.N_TRIPLES)
    if is_ours:
        say_private(left_out)
        if in_named_graphs:
            say(f"{path.name}: statements whose graph's name is not pushed: {in_named_graphs:,}")
        return list(bases)
    stream.seek(0)
    stream.truncate()
    return None


def _convert(items: Iterator[Input], job: "Job", stream: BinaryIO) -> tuple["Report", str]:
    """Write the records as N-Triples, and return the report of their faults and their base."""
    from lodnames.authority.inference import infer_defaults
    from lodnames.conversion import run_conversion
    from lodnames.validation import Report

    items, settings, dataset, _ = infer_defaults(items, job.settings, job.dataset, notify=say)
    outcome = run_conversion(items, job._replace(settings=settings, dataset=dataset), stream)
    for row, reason in outcome.refusals:
        say_refused(row, reason)
    if count := len(outcome.refusals):
        _give_up(f"{counted(count, 'row')} {'was' if count == 1 else 'were'} refused")
    say_losses(outcome.losses, "the store")
    return Report(tuple(outcome.faults), outcome.records), dataset.base


def _check(report: "Report", file: Path) -> None:
    if report.faults:
        say(report.text(most=EXAMPLES_SHOWN))
    if not report.conforms:
        _give_up("the records break the shapes")
    if not report.records:
        raise InputError(f"{file}: there is no record to push")


def _give_up(reason: str) -> NoReturn:
    say(f"Nothing was pushed: {reason}.")
    raise typer.Exit(1)

"""The commands `lodnames query` and `lodnames conventions`, which both consult the ontology."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, BinaryIO, Literal

from typer import Argument, Option

from lodnames.cli import options
from lodnames.cli.files import check_output, format_of, local_files
from lodnames.cli.reporting import aligned, say
from lodnames.errors import InputError
from lodnames.files import open_output
from lodnames.text import printable

if TYPE_CHECKING:
    from lodnames.conventions import Convention, Conventions
    from lodnames.sparql import Results

ResultFormat = Literal["text", "table", "csv", "json", "ttl"]


def query(
    sparql: Annotated[
        str,
        Argument(
            metavar="[SPARQL|FILE.rq|NAME]",
            help="The query, its file or its name. Without it, the named queries are listed.",
        ),
    ] = "",
    data: Annotated[
        list[Path] | None,
        Option("--data", metavar="FILE", help="Records to query beside the conventions."),
    ] = None,
    format: Annotated[
        ResultFormat | None,
        Option(
            "--format",
            help="The results' format. Without it, OUT's extension decides, "
            "or else it is a table, or Turtle for a graph.",
        ),
    ] = None,
    endpoint: Annotated[
        str, Option("--endpoint", metavar="URL", help="Query this remote store instead.")
    ] = "",
    graph: Annotated[
        list[str] | None,
        Option("--graph", metavar="IRI", help="With --endpoint, a named graph to query."),
    ] = None,
    output: options.Output = None,
    conventions: options.ConventionFiles = None,
) -> None:
    """Query the conventions and your records in SPARQL. The usual prefixes are bound."""
    from lodnames.conventions import load_conventions
    from lodnames.rdf.parsing import read_triples
    from lodnames.sparql import ask, named_queries, open_store, query_text, with_prefixes

    if not sparql:
        print(*aligned([(q.name, q.questions["en"]) for q in named_queries().values()]), sep="\n")
        return
    text, known = query_text(sparql), named_queries().get(sparql)
    inputs = [*(data or ()), *([] if known or text == sparql else [Path(sparql)])]
    check_output(output, [*inputs, *local_files(conventions)])
    if endpoint:
        from lodnames.remote.store import ask_endpoint

        if data or conventions:
            raise InputError(
                "--endpoint asks the remote store alone: leave out --data and --conventions"
            )
        results = ask_endpoint(endpoint, with_prefixes(text), graph or (), say)
    elif graph:
        raise InputError("--graph names a graph of a remote store: give --endpoint too")
    elif known and known.needs_records and not data:
        raise InputError(f"{known.name} asks about your records: give --data FILE, or --endpoint")
    else:
        store = open_store(load_conventions(conventions or ()), *map(read_triples, data or ()))
        results = ask(store, text)
    with open_output(output) as stream:
        _write(results, format or format_of(output, "csv", "json", "ttl"), stream)


def _write(results: "Results", format: str, stream: BinaryIO) -> None:
    from pyoxigraph import QueryResultsFormat, QueryTriples, RdfFormat, serialize

    from lodnames.formats.tables.review_sheet import write_table
    from lodnames.sparql import QUERY_PREFIXES, result_rows

    if format == "csv":
        write_table(result_rows(results), stream)
    elif isinstance(results, QueryTriples) and format not in ("text", "table"):
        syntax = RdfFormat.JSON_LD if format == "json" else RdfFormat.TURTLE
        serialize(results, stream, syntax, prefixes=QUERY_PREFIXES)
    elif format == "ttl":
        raise InputError("Turtle is for CONSTRUCT and DESCRIBE: use --format text, csv or json")
    elif format == "json" and not isinstance(results, QueryTriples):
        results.serialize(stream, QueryResultsFormat.JSON)
        stream.write(b"\n")
    else:
        header, *rows = result_rows(results, short=True)
        cells = [[" ".join(printable(cell).split()) for cell in row] for row in rows]
        lines = aligned([header, ["-" * len(title) for title in header], *cells])
        stream.write("".join(f"{line}\n" for line in lines).encode())


def conventions(
    id: Annotated[str, Argument(metavar="[ID]", help="A tag, country or language.")] = "",
    own: options.ConventionFiles = None,
) -> None:
    """List the conventions, or show the rules of one."""
    from lodnames.conventions import load_conventions

    known = load_conventions(own or ())
    if id:
        print(*_description(known.get(id), known), sep="\n")
    else:
        print(*aligned([(c.tag, c.labels["en"], _ancestry(c, known)) for c in known]), sep="\n")


def _ancestry(convention: "Convention", known: "Conventions") -> str:
    own = known.graph[convention.iri]
    for property in ("extends", "defersTo"):
        if parent := own.value(property):
            return f"{known.label(property)} {known.graph[parent].value('tag')}"
    return "the default" if convention is known.get() else ""


def _description(convention: "Convention", known: "Conventions") -> list[str]:
    from lodnames.rdf.namespaces import CONVENTIONS, DCT

    own = known.graph[convention.iri]
    facts = [
        (
            "Source",
            f"{own.value(DCT + 'source')} ({own.value(DCT + 'date')})"
            if own.value(DCT + "source")
            else "",
        ),
        ("Builds on", _ancestry(convention, known) if len(convention.lineage) > 2 else ""),
        ("Agency", own.value("agency")),
        *(("Code", code) for code in own.values("cataloguingCode")),
        (
            "Authority file",
            own.by_language("authorityFile")["en"] if own.value("authorityFile") else "",
        ),
    ]
    rules = {
        rule.iri: (
            rule.iri.removeprefix(CONVENTIONS) + " *" * rule.editorial,
            rule.labels["en"],
            known.graph[known.graph[rule.iri].value("example")].value("heading"),
        )
        for rule in convention.rules
    }
    return [
        f"{convention.tag}: {convention.labels['en']}",
        *aligned([fact for fact in facts if fact[1]], "  "),
        "",
        "Rules, in the order in which they are tried (* editorial):",
        *aligned(list(rules.values()), "  "),
    ]

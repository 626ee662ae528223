"""The command `lodnames conventions`."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument

from lodnames.cli import options
from lodnames.cli.reporting import aligned

if TYPE_CHECKING:
    from lodnames.conventions import Convention, Conventions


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

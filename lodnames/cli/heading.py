"""The command `lodnames heading`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from lodnames.cli import options
from lodnames.cli.reporting import aligned, say
from lodnames.errors import RefusedNameError
from lodnames.model import Row

if TYPE_CHECKING:
    from lodnames.authority.record import Record
    from lodnames.conventions import Conventions


def _hint(flag: str, help: str) -> object:
    return Option(flag, metavar="TEXT", help=help, show_default=False)


def heading(
    name: Annotated[
        str,
        Argument(metavar="NAME", help="The name, direct or inverted, with any titles and dates."),
    ] = "",
    explain: Annotated[
        bool, Option("--explain", help="Show the elements, the rule and its IFLA section.")
    ] = False,
    compare: Annotated[
        bool, Option("--compare", help="Show the heading under every convention.")
    ] = False,
    as_json: Annotated[
        bool, Option("--json", help="Print the object that --to jsonl would.")
    ] = False,
    forenames: Annotated[
        str, _hint("--forenames", "The forenames, if you know where they end.")
    ] = "",
    surnames: Annotated[
        str, _hint("--surnames", "The surnames, if you know where they begin.")
    ] = "",
    surname1: Annotated[str, _hint("--surname1", "The first surname.")] = "",
    surname2: Annotated[str, _hint("--surname2", "The second surname.")] = "",
    id: Annotated[str, _hint("--id", "Your identifier for the person.")] = "",
    dates: Annotated[str, _hint("--dates", "Such as 1832-1867, 1896- or fl. 1400-1470.")] = "",
    birth: Annotated[str, _hint("--birth", "The year of birth.")] = "",
    death: Annotated[str, _hint("--death", "The year of death.")] = "",
    fuller_form: Annotated[
        str, _hint("--fuller-form", "The full name, if a shorter one is usual.")
    ] = "",
    place: Annotated[str, _hint("--place", "The place that follows the forename.")] = "",
    entry: Annotated[
        str, _hint("--entry", "What the person is known by: forename, surname, title or phrase.")
    ] = "",
    kind: Annotated[str, _hint("--kind", "person, religious or family.")] = "",
    real_name: Annotated[str, _hint("--real-name", "The real name, if NAME is a pseudonym.")] = "",
    variant_names: Annotated[str, _hint("--variant-names", "More forms, separated by |.")] = "",
    same_as: Annotated[str, _hint("--same-as", "Outside IRIs, separated by |.")] = "",
    decided: Annotated[str, _hint("--heading", "Your own heading, to be kept and checked.")] = "",
    base: options.Base = "",
    order: options.Order = None,
    *,
    cataloguing: options.Cataloguing,
) -> None:
    """Give the heading of one name."""
    from lodnames.authority.cataloguer import Cataloguer
    from lodnames.authority.dataset import Dataset
    from lodnames.authority.identifiers import DEFAULT_BASE
    from lodnames.authority.settings import in_order
    from lodnames.formats.tables import jsonl

    cataloguer = Cataloguer(cataloguing.settings())
    hints = {
        "forenames": forenames,
        "surnames": surnames,
        "surname1": surname1,
        "surname2": surname2,
        "id": id,
        "dates": dates,
        "birth": birth,
        "death": death,
        "fuller_form": fuller_form,
        "place": place,
        "entry": entry,
        "kind": kind,
        "real_name": real_name,
        "variant_names": variant_names,
        "same_as": same_as,
        "heading": decided,
    }
    given = {column: cell for column, cell in hints.items() if cell}
    if not name and not given:
        raise typer.BadParameter("give a NAME, or --forenames and --surnames")
    row = in_order(_row(name, given), order or "")
    try:
        record = cataloguer.catalogue(row)
        others = cataloguer.compare(row) if compare else {}
    except RefusedNameError as error:
        if as_json:
            print(jsonl.WRITER.render_refusal(row, str(error)).decode(), end="")
        say(f"Refused: {error}")
        raise typer.Exit(1) from error
    kinds = cataloguer.variant_kinds(record, row) if explain else {}
    if as_json:
        from msgspec import json

        result = jsonl.result(record, row, Dataset(base or DEFAULT_BASE).checked())
        if explain:
            result["elements"] = [
                {"element": p.element, "text": p.text} for p in record.heading.parts
            ]
            result["section"] = record.heading.rule.citation
            result["variant_kinds"] = kinds
        if compare:
            result["comparison"] = {other.tag: made.text for other, made in others.items()}
        print(json.encode(result).decode())
        return
    if explain or not compare:
        print(record.heading.text)
    if explain:
        print(*aligned(list(_explanation(record, kinds, cataloguer.conventions)), "  "), sep="\n")
    else:
        if record.known:
            say(f"Known: {record.known}")
        for reason in record.review:
            say(f"Review: {reason}")
        for alternative in record.alternatives:
            say(f"Or: {alternative}")
    if compare:
        lines = [(other.tag, made.text, made.rule.labels["en"]) for other, made in others.items()]
        print(*[""] * explain, *aligned(lines), sep="\n")


def _row(name: str, hints: dict[str, str]) -> Row:
    if not hints:
        return Row(name)
    from lodnames.formats.reading import read_mappings

    return next(read_mappings([{"name": name, **hints}]), Row())


def _explanation(
    record: "Record", kinds: dict[str, str], conventions: "Conventions"
) -> Iterator[tuple[str, str]]:
    heading, rule = record.heading, record.heading.rule
    for index, part in enumerate(heading.parts):
        yield (
            conventions.label(part.element).capitalize(),
            part.text + " (entry element)" * (not index),
        )
    shown = {part.element for part in heading.parts}
    for title in record.name.titles:
        if title.form.element not in shown:
            yield (
                conventions.label(title.form.element).capitalize(),
                f"{title.text} (not shown in the heading)",
            )
    if record.known:
        yield "Known", str(record.known)
    yield "Convention", f"{record.convention.tag}, {record.convention.labels['en']}"
    yield "Rule", rule.labels["en"]
    yield "", rule.iri
    yield (
        "Source",
        rule.citation + " (editorial: the convention's own document is silent)" * rule.editorial,
    )
    yield "Confidence", f"{record.confidence:.3f}"
    for variant, kind in kinds.items():
        yield "Variant", f"{variant} ({conventions.label(kind)})"
    yield from (("Review", reason) for reason in record.review)
    yield from (("Or", alternative) for alternative in record.alternatives)

"""The command `lodnames link`."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from lodnames.cli import options
from lodnames.cli.files import check_output, is_among, named
from lodnames.cli.reporting import progress, say, say_nothing_written, say_outcome
from lodnames.errors import InputError
from lodnames.files import Discarded, open_output
from lodnames.messages import counted

if TYPE_CHECKING:
    from lodnames.conversion import Outcome
    from lodnames.remote.linking import Linking


def link(
    files: options.Files,
    contact: Annotated[
        str,
        Option(
            "--contact",
            metavar="ADDRESS",
            envvar="LODNAMES_CONTACT",
            help="Your e-mail address or URL, which is sent to the services. It is required.",
        ),
    ] = "",
    output: options.Output = None,
    to: options.OutputFormat = "",
    review: Annotated[
        Path | None,
        Option(
            "--review",
            metavar="FILE.csv",
            help="Where to write the sheet of candidates. "
            "The default is OUT's name with -review.csv, or links-review.csv.",
        ),
    ] = None,
    service: Annotated[
        list[str] | None,
        Option(
            "--service", metavar="NAME", help="Ask only wikidata, viaf or loc. It can be repeated."
        ),
    ] = None,
    wikidata_url: Annotated[
        str,
        Option(
            metavar="URL", envvar="LODNAMES_WIKIDATA_URL", help="The URL of Wikidata's api.php."
        ),
    ] = "",
    viaf_url: Annotated[
        str,
        Option(metavar="URL", envvar="LODNAMES_VIAF_URL", help="The URL of VIAF's AutoSuggest."),
    ] = "",
    loc_url: Annotated[
        str,
        Option(metavar="URL", envvar="LODNAMES_LOC_URL", help="The URL of id.loc.gov's suggest2."),
    ] = "",
    cache: Annotated[
        Path | None,
        Option(
            metavar="DIR",
            envvar="LODNAMES_CACHE",
            help="The folder for cached replies. The default is ~/.cache/lodnames.",
        ),
    ] = None,
    rate: Annotated[
        float, Option(metavar="N", help="How many requests a second each service gets.")
    ] = 1,
    timeout: Annotated[float, Option(metavar="SECONDS", help="How long to wait for a reply.")] = 30,
    engine: options.Engine = "auto",
    *,
    cataloguing: options.Cataloguing,
    reading: options.Reading,
    description: options.MarcDescription,
) -> None:
    """Link records to Wikidata, VIAF and the national files, where name and dates agree."""
    from lodnames.authority.cataloguer import Cataloguer
    from lodnames.authority.inference import infer_defaults
    from lodnames.conversion import Job, run_conversion
    from lodnames.formats.tables.review_sheet import write_table
    from lodnames.formats.writing import choose_format
    from lodnames.remote.http import Cache, RequestPolicy, default_folder
    from lodnames.remote.linking import apply_accepted, link_records, review_table, rows_in
    from lodnames.remote.services import open_services

    policy = RequestPolicy(contact, rate, timeout).checked()
    format = choose_format(to, output)
    sheet_path = review or _review_beside(output)
    check_output(output, [*files, *cataloguing.files], format.name)
    _check_review(sheet_path, files, output)
    settings = cataloguing.settings()
    addresses = {"wikidata": wikidata_url, "viaf": viaf_url, "loc": loc_url}
    services = open_services(service or (), addresses, policy, Cache(cache or default_folder()))
    items, settings, dataset, is_empty = infer_defaults(
        reading.read(files), settings, description.dataset(), notify=say
    )
    if is_empty:
        raise InputError(f"{named(files)}: there is no name to link")
    cataloguer, job = Cataloguer(settings), Job(settings, format.name, dataset, engine)
    described, records, links = apply_accepted(list(items), cataloguer)
    with open_output(output) as stream:
        with progress("records", lambda: len(records)) as advance:
            linking = link_records(records, services, cataloguer, advance)
        table = list(review_table(records, linking.decisions, rows_in(sheet_path)))
        if records and (review or len(table) > 1 or sheet_path.exists()):
            with open_output(sheet_path) as sheet_stream:
                write_table(table, sheet_stream)
        for id, decision in linking.decisions.items():
            if decision.links:
                links.setdefault(id, []).extend(decision.links)
        outcome = run_conversion(described, job, stream, links=links)
        if not outcome.records:
            raise Discarded
    say_outcome(outcome, format.name)
    if outcome.records:
        _report(linking, outcome, sheet_path)
    else:
        say_nothing_written(output)
    raise typer.Exit(0 if outcome.is_clean and not linking.failures else 1)


def _review_beside(output: Path | None) -> Path:
    if output and output.suffix:
        return output.with_name(f"{output.stem}-review.csv")
    return Path("links-review.csv")


def _check_review(review: Path, files: Sequence[Path], output: Path | None) -> None:
    """Call this before the first request, since a run can take hours."""
    from lodnames.remote.linking import is_accepted, rows_in

    if review.suffix.lower() != ".csv" or is_among(review, [output]):
        raise InputError(f"{review}: --review needs a .csv file of its own")
    if not review.parent.is_dir():
        raise InputError(f"{review.parent}: there is no such folder")
    earlier = rows_in(review)
    if not all(row.links_only for row in earlier):
        raise InputError(f"{review}: is not a review sheet, and would be lost: name another file")
    if not is_among(review, files) and any(map(is_accepted, earlier)):
        raise InputError(
            f"{review}: holds accepted candidates, which would be lost: "
            "give it as input too, or name another sheet with --review"
        )


def _report(linking: "Linking", outcome: "Outcome", review: Path) -> None:
    decisions = linking.decisions.values()
    links = [len(decision.links) for decision in decisions if decision.links]
    waiting = [len(decision.for_review) for decision in decisions if decision.for_review]
    say(
        f"Looked up {counted(len(decisions), 'record')}: {len(links):,} linked, "
        f"with {counted(sum(links), 'new link')}; {len(waiting):,} for review"
        + (f"; {linking.unmatched:,} with no match." if linking.unmatched else ".")
    )
    if skipped := outcome.records - len(decisions):
        say(
            f"Skipped {counted(skipped, 'record')}. "
            "A record is looked up only if it is about a person and is not deprecated."
        )
    if waiting:
        say(
            f"{review} has {counted(sum(waiting), 'candidate')}. To accept one, copy its IRI "
            "into same_as; then give the sheet to link or convert, with the records."
        )
    for service, failed in linking.failures.items():
        ((cause, _),) = Counter(failed.values()).most_common(1)
        say(
            f"{service.label} was unavailable for {counted(len(failed), 'record')}: {cause}. "
            "Run the command again to ask for those."
        )

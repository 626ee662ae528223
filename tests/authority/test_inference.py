import json

from lodnames.authority.cataloguer import Settings
from lodnames.authority.dataset import Dataset
from lodnames.authority.inference import FEWEST, infer_defaults
from lodnames.model import Row
from tests.support import ifla_examples, run

SIGNED, REGISTERED = Row("Octavio Paz"), Row("Octavio Paz Lozano")


def style_of(rows, pinned=""):
    same, settings, _, _ = infer_defaults(rows, Settings("es-MX", style=pinned), Dataset())
    assert list(same) == rows
    return settings.style


def test_only_a_long_list_with_many_single_surnames_is_read_as_title_pages():
    assert style_of([SIGNED, REGISTERED] * FEWEST) == "title-page"
    assert style_of([SIGNED, *[REGISTERED] * FEWEST]) == "mixed"
    assert style_of([SIGNED] * (FEWEST - 1)) == "mixed"
    assert style_of([SIGNED] * FEWEST, pinned="register") == "register"
    assert style_of([row for row, *_ in ifla_examples()]) == "mixed"


def test_the_summary_names_the_style_and_a_pinned_one_leaves_each_row_to_itself():
    def convert(names, *options):
        done = run("convert", "-", "-c", "MX", "--to", "jsonl", *options, input="\n".join(names))
        return json.loads(done.stdout.splitlines()[0])["heading"], done.stderr

    alone = ["Martín Luis Guzmán"]
    listed = alone + [SIGNED.name] * FEWEST
    heading, summary = convert(listed)
    assert heading == "Guzmán, Martín Luis" != convert(alone)[0]
    assert "--style title-page pins it" in summary
    assert convert(listed, "--style", "mixed")[0] == convert(alone)[0]

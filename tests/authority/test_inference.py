import json

from lodnames.authority.cataloguer import Settings
from lodnames.authority.dataset import Dataset
from lodnames.authority.inference import FEWEST, infer_defaults
from lodnames.model import FORENAMES_FIRST, SURNAMES_FIRST, Row
from tests.support import ifla_examples, run

SIGNED, REGISTERED = Row("Octavio Paz"), Row("Octavio Paz Lozano")


def style_of(rows, pinned=""):
    same, settings, _, _ = infer_defaults(rows, Settings("es-MX", style=pinned), Dataset())
    assert list(same) == rows
    return settings.style


def test_only_a_long_list_gets_the_style_that_its_single_surnames_show():
    assert style_of([SIGNED, REGISTERED] * FEWEST) == "title-page"
    assert style_of([SIGNED, *[REGISTERED] * 4] * FEWEST) == "mixed"
    assert style_of([SIGNED, *[REGISTERED] * FEWEST]) == "register"
    assert style_of([SIGNED._replace(convention="es-AR")] * FEWEST) == "mixed"
    assert style_of([SIGNED] * (FEWEST - 1)) == "mixed"
    assert style_of([SIGNED] * FEWEST, pinned="register") == "register"
    assert style_of([row for row, *_ in ifla_examples()]) == "mixed"


def test_the_summary_names_the_style_and_a_pinned_one_leaves_each_row_to_itself():
    def convert(names, *options):
        done = run("convert", "-", "-c", "MX", "--to", "jsonl", *options, input="\n".join(names))
        return json.loads(done.stdout.splitlines()[0])["heading"], done.stderr

    alone = ["Juan Bautista Ceballos"]
    listed = alone + [SIGNED.name] * FEWEST
    heading, summary = convert(listed)
    assert heading == "Ceballos, Juan Bautista" != convert(alone)[0]
    assert "--style title-page pins it" in summary
    assert convert(listed, "--style", "mixed")[0] == convert(alone)[0]


def test_the_order_is_detected_for_each_file_and_never_overrules_a_stated_one():
    names = [("Ana", "Paz Soto"), ("Luis", "Gil Ruiz"), ("Rosa Elena", "Quispe Mamani")]
    rows = [Row(f"{family} {given}", source="a.csv") for given, family in names]
    rows += [Row(f"{given} {family}", source="b.csv") for given, family in names]
    rows += [row._replace(source="c.csv", order=FORENAMES_FIRST) for row in rows[:3]]
    rows += [row._replace(source="d.csv") for row in rows[:2]]  # too few to tell
    notes = []
    items = infer_defaults(rows, Settings(), Dataset(), notify=notes.append).items
    expected = [SURNAMES_FIRST] * 3 + [""] * 3 + [FORENAMES_FIRST] * 3 + [""] * 2
    assert [row.order for row in items] == expected
    assert len(notes) == 1 and "a.csv were read with their surnames first" in notes[0]

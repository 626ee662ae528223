from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lodnames import RefusedNameError
from lodnames.authority.cataloguer import Cataloguer, Policy
from lodnames.authority.shortcut import Shortcut
from lodnames.rows import Row
from tests.strategies import TAGS, any_text, plain_names
from tests.support import ROOT

rows = st.builds(
    Row,
    name=plain_names | plain_names | any_text,
    id=st.sampled_from(["", "p1", "p1", "a b ", "..", "ñ"]),
    convention=st.sampled_from([*TAGS, "pt-PT", "", "\u200b", "nowhere"]),
    dates=st.sampled_from(["", "", "1900-", "1900-1980", "1980-1900", "0912-0961", "s. XVI"]),
)
CATALOGUERS = [
    Cataloguer(Policy.load(tag, [ROOT / "examples/pt-PT.ttl"], date_style=style))
    for tag, style in (("es-MX", "comma"), ("", "parentheses"))
]


def alone(row, cataloguer):
    try:
        return cataloguer.catalogue(row)
    except RefusedNameError as error:
        return str(error)


@settings(max_examples=300)
@given(st.lists(rows, min_size=1, max_size=8), st.sampled_from(CATALOGUERS))
def test_the_shortcut_changes_no_record(rows, cataloguer):
    assert cataloguer.catalogue_all(rows) == [alone(row, cataloguer) for row in rows]


@pytest.mark.parametrize("tag", [*TAGS, "pt-PT"])
@pytest.mark.parametrize("step", [1, -1])
def test_no_shape_of_name_takes_the_model_of_another(tag, step):
    leads = ("", "de ", "De ", "de la ", "la ", "y ", "i ", "van ")
    surnames = [f"{first}Ramón {second}Cajal" for first, second in product(leads, leads)]
    surnames += [f"{lead}Ramón" for lead in leads]
    forms = product(("José {}", "{}, José", "{}"), surnames, ("", "1852-"))
    rows = [Row(form.format(s), convention=tag, dates=dates) for form, s, dates in forms][::step]
    cataloguer = Cataloguer(CATALOGUERS[0].policy)
    assert cataloguer.catalogue_all(rows) == [alone(row, cataloguer) for row in rows]


def test_a_name_without_forenames_has_no_comma_after_one_with_them():
    rows = [Row("José Ortega y Gasset"), Row("Ramón y Cajal")]
    assert Cataloguer(Policy()).catalogue_all(rows)[1].heading.text == "Ramón y Cajal"


def test_it_is_taken_for_plain_names():
    shortcut = Shortcut(CATALOGUERS[0].plain_reader, CATALOGUERS[0].parser, "comma")
    row = Row("Ana Núñez Gil", dates="1900-")
    assert shortcut.record(row, shortcut.name(row)).key == "NUNEZ GIL, ANA 1900"
    assert shortcut.name(Row("Ana Núñez Gil", kind="religious")) is None


def test_a_variant_begins_with_a_capital_wherever_the_row_stands():
    records = CATALOGUERS[0].catalogue_all([Row("Ana Pérez deLuca")] * 2)
    assert [record.variants for record in records] == [("DeLuca, Ana Pérez",)] * 2


def test_each_of_three_surnames_leads_a_form():
    records = CATALOGUERS[0].catalogue_all([Row("Paz Gil Núñez, Ana")] * 2)
    forms = ("Gil Núñez, Ana Paz", "Núñez, Ana Paz Gil")
    assert [record.variants for record in records] == [forms] * 2


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("José Ortega y Gasset", ["Ortega y Gasset, José", "Gasset, José Ortega y"]),
        ("Guillermo del Toro", ["Toro, Guillermo del", "Del Toro, Guillermo"]),
        (
            "Lope de Vega y Carpio",
            ["Vega y Carpio, Lope de", "De Vega y Carpio, Lope", "Carpio, Lope de Vega y"],
        ),
    ],
)
def test_it_is_taken_for_a_preposition_and_a_conjunction(text, forms):
    shortcut = Shortcut(CATALOGUERS[0].plain_reader, CATALOGUERS[0].parser, "comma")
    record = shortcut.record(Row(text), shortcut.name(Row(text)))
    assert [record.heading.text, *record.variants] == forms
    assert record == CATALOGUERS[0].catalogue(Row(text))

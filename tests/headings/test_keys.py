import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames.authority.cataloguer import Cataloguer, Settings
from lodnames.headings.keys import naco_key
from lodnames.model import Row
from tests.support import ROOT, catalogue


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        ("Peña, Ángel, O.A.R.", "PENA, ANGEL O A R"),
        ("Salvat-Papasseit, Joan", "SALVAT PAPASSEIT, JOAN"),
        ("d'Ors", "DORS"),
        ("d’Ors", "DORS"),
        ("Marcel·la", "MARCEL LA"),
        ("Strauß, Þór Ægir Łukasz", "STRAUSS, THOR AEGIR LUKASZ"),
        ("\x98El \x9cGreco,", "GRECO"),
        ("A & B + ٣", "A & B + 3"),
        ("...", "..."),
    ],
)
def test_the_naco_comparison_form(heading, key):
    assert naco_key(heading) == key


@given(st.text("aZñÉß'’-·,. (1)", max_size=20))
def test_a_key_is_its_own_key(text):
    assert naco_key(naco_key(text)) == naco_key(text)


@pytest.mark.parametrize(
    ("tag", "order"),
    [
        ("es", ["Ávalos, Ciro", "Azcona, Luz", "Nuño, Eloy", "Ñahui, Rita", "Zubiri, Ane"]),
        ("es", ["Pena, Zoe", "Penya, Ana", "Peña, Ana", "Peón, Ana"]),
        ("es", ["García, Zoe", "García Lorca, Ana", "García-Márquez, Ana", "Garcías, Ana"]),
        ("es", ["La-Fuente, Gaspar de", "La Rosa, Ana", "Lara, Ana", "Solar, Leandro del"]),
        ("es", ["Alfonso V", "Alfonso IX", "Alfonso X", "Alfonso XIII"]),
        ("es", ["Paz, Ana", "Paz, Ana, 912-961", "Paz, Ana, 1900-"]),
        ("es", ["Puig Ferrer, Ana", "Puig Soler, Ana", "Puig y Cadafalch, Ana"]),
        ("ca", ["Puig i Cadafalch, Josep", "Puig Ferrer, Ana", "Puig i Gordi, Ana"]),
    ],
)
def test_the_filing_order(tag, order):
    keys = [catalogue(name, tag).filing_key for name in order]
    assert keys == sorted(set(keys))


def test_a_numeral_files_by_its_value_in_any_case():
    assert catalogue("Alfonso Xii").filing_key == catalogue("Alfonso XII").filing_key


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        ("Pérez San Martín, Ana", "perez-martin,ana"),
        ("Perez San Martin, Ana", "perez-martin,ana"),
        ("Åberg, Ana", "a~berg,ana"),
    ],
)
def test_a_users_convention_decides_how_headings_file(tmp_path, heading, key):
    own = tmp_path / "own.ttl"
    own.write_text(
        (ROOT / "examples/pt-PT.ttl").read_text("utf-8")
        + """
        :san a ln:Particle ; ln:convention :convention ; ln:particleKind ln:BoundPrefix ;
            ln:placement ln:InFront ; ln:form "San" ; ln:ignoredInFiling true .
        :letters a ln:WordList ; ln:convention :convention ; ln:role ln:SeparateLetter ;
            ln:form "Å" .
        """,
        "utf-8",
    )
    record = Cataloguer(Settings.load("pt-PT", [own])).catalogue(Row(heading=heading))
    assert record.filing_key == key

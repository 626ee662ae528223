from hypothesis import given, settings
from hypothesis import strategies as st

from lodnames import RefusedNameError
from lodnames.authority.cataloguer import Cataloguer, Policy
from lodnames.authority.shortcut import Shortcut
from lodnames.rows import Row
from tests.strategies import TAGS, any_text
from tests.support import ROOT

WORDS = (
    "Ana ANA íñigo José Núñez GARCÍA Lafuente Dvořák deLuca Strauß Enekok McKenna Rey Paz Gil Ng"
)
plain_names = st.builds(
    str.join,
    st.sampled_from([" ", " ", " ", ", ", "  "]),
    st.lists(
        st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=3).map(" ".join),
        min_size=1,
        max_size=2,
    ),
)
rows = st.builds(
    Row,
    name=plain_names | plain_names | any_text,
    id=st.sampled_from(["", "p1", "a b ", "..", "ñ"]),
    convention=st.sampled_from([*TAGS, "pt-PT"]),
    dates=st.sampled_from(["", "", "1900-", "1900-1980", "1980-1900", "0912-0961", "s. XVI"]),
)
CATALOGUERS = [
    Cataloguer(Policy.load("", [ROOT / "examples/pt-PT.ttl"], date_style=style))
    for style in ("comma", "parentheses")
]


@settings(max_examples=400)
@given(rows, st.sampled_from(CATALOGUERS))
def test_the_shortcut_changes_no_record(row, cataloguer):
    def outcome(catalogue):
        try:
            return catalogue(row)
        except RefusedNameError as error:
            return str(error)

    assert outcome(cataloguer.catalogue_fully) == outcome(cataloguer.catalogue)


def test_it_is_taken_for_plain_names():
    shortcut = Shortcut(CATALOGUERS[0].parser("es-ES"), "comma")
    row = Row("Ana Núñez Gil", dates="1900-")
    assert shortcut.record(row, shortcut.name(row)).key == "NUNEZ GIL, ANA 1900"
    assert shortcut.name(Row("Ana de Núñez")) is None

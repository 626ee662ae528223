import json

import pytest

from lodnames.model import Row
from tests.support import converted


@pytest.mark.parametrize(
    ("name", "csl", "biblatex"),
    [
        (
            "Leandro del Solar",
            {"family": "Solar", "given": "Leandro", "dropping-particle": "del"},
            "family=Solar, given=Leandro, prefix=del, useprefix=false",
        ),
        (
            "Maribel La Rosa Condori",
            {"family": "La Rosa Condori", "given": "Maribel"},
            "family=La Rosa Condori, given=Maribel",
        ),
        ("Hermana Clotilde", {"literal": "Clotilde, Hermana"}, "{Clotilde, Hermana}"),
        (
            "Pa}z_%, Ana",
            {"family": "Pa}z_%", "given": "Ana"},
            r"family=Pa\textbraceright{}z\_\%, given=Ana",
        ),
    ],
)
def test_the_particle_has_its_own_field(name, csl, biblatex):
    assert json.loads(converted([Row(name)], "csl-json")[0])[0]["author"] == [csl]
    assert f"author = {{{biblatex}}}," in converted([Row(name)], "biblatex")[0].decode()

import pytest

from lodnames.model import BATCH_SIZE, Row
from tests.support import converted


@pytest.mark.parametrize("engine", ["fast", "pyshacl"])
@pytest.mark.parametrize("format", ["ttl", "nt", "rdfxml", "jsonld", "marc", "jsonl"])
def test_a_fault_is_told_alike_whatever_the_format(format, engine):
    rows = [Row("Ana Paz"), Row(id="a", heading='Del Toro "Ñ", Guillermo', convention="es-MX")]
    faults = converted(rows, format, engine=engine)[1].faults
    assert [(f.kind, f.heading) for f in faults if f.is_violation] == [
        ("UnderPreposition", 'Del Toro "Ñ", Guillermo')
    ]


@pytest.mark.parametrize(("format", "kinds"), [("ttl", ["NoLicence"]), ("marc", [])])
def test_what_a_file_says_of_itself_is_checked_once(format, kinds):
    rows = [Row("Luis Gil", dates=f"{1000 + year}-") for year in range(BATCH_SIZE + 1)]
    assert [fault.kind for fault in converted(rows, format)[1].faults] == kinds

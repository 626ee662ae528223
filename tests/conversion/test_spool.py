import pytest

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.authority.history import History
from lodnames.formats.writing import FORMATS
from lodnames.model import BATCH_SIZE, Row
from tests.support import converted

SIZE = 2 * BATCH_SIZE + 3


def rows_revised_at(positions):
    """Rows of which those at the positions are one person, and one other is refused."""
    rows = [Row("Luis Gil", id=f"f{n}", dates=f"{1000 + n}-") for n in range(SIZE)]
    rows[7] = Row("Anónimo")
    for position in positions:
        rows[position] = Row(f"Ana Paz {'Soto' * (position % 2)}", id="a")
    return rows


@pytest.mark.parametrize("format", [name for name, f in FORMATS.items() if not f.one_by_one])
@pytest.mark.parametrize("positions", [(), (0, 1, SIZE - 1), (BATCH_SIZE - 1, BATCH_SIZE)])
def test_joining_neighbours_changes_no_byte(monkeypatch, format, positions):
    def written():
        earlier = [Row(id="x", heading="Roca, Eva"), Row(id="y", heading="Sala, Joan")]
        history = History(earlier, cataloguer_for(Settings()))
        return converted(rows_revised_at(positions), format, history, engine=None)[0]

    joined = written()
    monkeypatch.setitem(FORMATS, format, FORMATS[format]._replace(one_by_one=True))
    assert joined == written()


def test_sorting_keeps_revised_and_withdrawn_records():
    def statements(sort):
        history = History([Row(id="x", heading="Abad, Eva")], cataloguer_for(Settings()))
        rows = rows_revised_at([0, BATCH_SIZE + 1])
        return converted(rows, "nt", history, engine=None, sort=sort)[0].decode().splitlines()

    lines = statements(sort=True)
    assert sorted(lines) == sorted(statements(sort=False))
    headings = [line.split('"')[1] for line in lines if '#prefLabel> "' in line]
    assert (headings[0], headings[-1]) == ("Abad, Eva", "Paz Soto, Ana")

import pytest

from lodnames.authority.duplicates import MOST_CANDIDATES, find_duplicates
from tests.support import catalogue


def groups(*names):
    rows = [name if isinstance(name, dict) else {"name": name} for name in names]
    return find_duplicates([catalogue(id=str(i), **row) for i, row in enumerate(rows)])


def members(*names):
    return sorted(sorted(int(record.id) for record in group.records) for group in groups(*names))


@pytest.mark.parametrize(
    ("fullest", "other", "reason"),
    [
        ("Ordóñez Lira, Saúl A.", "Ordonez Lira, Saul A", "accents"),
        ("Søren Paz Soto", "Soren Paz Soto", "accents"),
        ("Ana Paz Soto, 1495?-1525", "Ana Paz, 1497-1525", "the dates agree"),
        ("Wilmer Huanca Salcedo", "W. Huanca Salcedo", "initials"),
        ("Wilmer Huanca Salcedo", "Wilmer Huanca-Salcedo", "hyphens"),
        ("Wilmer Huanca Salcedo", "Wilmer Huanca", "one surname against two"),
        ("María del Rosario Tejada Ibarra", "M. Rosario Tejada Ibarra", "initials"),
        ("María del Rosario Tejada Ibarra", "Rosario Tejada Ibarra", "fewer forenames"),
        ("Josep Puig i Cadafalch", "Josep Puig Cadafalch", "particles"),
        ("Elvira Anzoátegui de Paz", "Anzoátegui de Paz, Elvira", "the same name"),
        (
            {"forenames": "Uxía", "surnames": "Carballo Seoane"},
            {"forenames": "Uxía Carballo", "surnames": "Seoane"},
            "another split",
        ),
        ("Felipe II, Rey de España", "Felipe II", "no title"),
        ("Ana Paz Soto, 1900-1980", "Ana Paz, 1900-", "the dates agree"),
    ],
)
def test_a_likely_pair_comes_with_its_reason(fullest, other, reason):
    (group,) = groups(fullest, other, "Luis Gil Mora")
    assert {record.id for record in group.records} == {"0", "1"}
    assert reason in group.reasons[1]


@pytest.mark.parametrize(
    "names",
    [
        ("Pere Soler Vidal, 1902-", "Pere Soler Vidal, 1961-"),
        ("Pere Soler Vidal, 1902-", "P. Soler, 1961-"),
        ("Wilmer Huanca Salcedo", "Walter Huanca Salcedo"),
        ("Ana Paz Soto", "Ana Paz Gil"),
        ("Ana Paz Soto, 1700-", "Ana Paz Soto, -1900"),
        ("Diego Mora Paz, s. XVI", "Diego Mora Paz, 1950-"),
        ("Pedro Armendáriz", "Pedro Armendáriz Jr."),
        ("Felipe II, Rey de España", "Felipe II, Rey de Francia"),
    ],
)
def test_different_people_are_kept_apart(names):
    assert members(*names) == []


def test_a_short_form_does_not_chain_two_people_together():
    assert members("Wilmer Huanca", "Walter Huanca", "W. Huanca") == [[0, 2], [1, 2]]
    assert members("Ana Paz, 1902-", "Ana Paz, 1961-", "Ana Paz") == [[0, 2], [1, 2]]


def test_three_forms_make_one_group():
    assert members("Wilmer Huanca-Salcedo", "Wilmer Huanca Salcedo", "W. Huanca Salcedo") == [
        [0, 1, 2]
    ]


def test_a_short_form_that_fits_many_points_to_none():
    seconds = ["Soto", "Gil", "Mora", "Ruiz", "Díaz", "Vega", "Ortiz"][: MOST_CANDIDATES + 1]
    assert members("Ana Pérez", *(f"Ana Pérez {second}" for second in seconds)) == []

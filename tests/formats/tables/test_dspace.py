import pytest

ORCID = "0000-0002-1694-233X"


def test_each_contributor_is_a_row(read, notes):
    rows = read(
        "id,dc.contributor.author[es],dc.contributor.advisor,dc.contributor.affiliation,dc.title\n"
        '7,"Gil, Ana::a1b2::600||Roca, Eva","Paz, Luz::https://example.org/9::-1",Universidad,T\n'
        "8,,,,Anuario\n"
    )
    assert [(row.name, row.id, row.number, row.same_as) for row in rows] == [
        ("Gil, Ana", "", 2, ()),
        ("Roca, Eva", "", 2, ()),
        ("Paz, Luz", "", 2, ("https://example.org/9",)),
    ]
    assert notes[-1].endswith("without a contributor: 1")


@pytest.mark.parametrize(
    ("suffix", "keys", "links"),
    [
        ("", (), ()),
        ("::5b1c2f3e-1111::600", ("(dspace)5b1c2f3e-1111",), ()),
        ("::rp00012::-1", ("(dspace)rp00012",), ()),
        ("::12", ("(dspace)12",), ()),
        ("::::600", (), ()),
        ("::NULL::600", (), ()),
        ("::virtual::123::600", (), ()),
        ("::virtual::123", (), ()),
        (f"::{ORCID.lower()}::600", (f"(orcid){ORCID}",), ()),
        (f"::will be generated::ORCID::{ORCID}::600", (f"(orcid){ORCID}",), ()),
        (f"::will be referenced::orcid::{ORCID}", (f"(orcid){ORCID}",), ()),
        ("::will be generated::SCOPUS::57190::-1", ("(scopus)57190",), ()),
        ("::will be generated::::600", (), ()),
        (f"::https://orcid.org/{ORCID}::600", (), (f"https://orcid.org/{ORCID}",)),
    ],
)
def test_authority_keys(read, suffix, keys, links):
    (row,) = read(f'id,dc.contributor.author\n7,"Gil, Ana{suffix}"\n')
    assert (row.name, row.authority_keys, row.same_as) == ("Gil, Ana", keys, links)

import pytest

ORCID = "0000-0002-1694-233X"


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

"""Each format gives one row for each author. The files are made up."""

import json

import pytest

from lodnames.errors import InputError
from lodnames.formats.reading import read_text

ORCID = "0000-0002-1825-0097"
LINK = (f"https://orcid.org/{ORCID}",)
BOTH = ["Núñez Otálora, Ramón", "Paz Soto, Ana"]

FILES = {
    "RIS": "Provider: X\nContent: text/plain\n\nTY  - JOUR\nID  - 7\nAU  - Núñez Otálora, Ramón\n"
    "A1  - Paz Soto, Ana\nA2  - Gil, Eva\nAB  - One\nand two\nPY  - 2019\nER  -\n",
    "Web of Science": "FN Clarivate Analytics Web of Science\nVR 1.0\nPT J\nAU Nunez Otalora, R\n"
    "   Paz Soto, A\nAF Núñez Otálora, Ramón\n   Paz Soto, Ana\nTI Historia\n   de la lectura\n"
    "CR Gil E, 2001\nPY 2019\nER\n\nEF\n",
    "EndNote": "%0 Book\n%A Núñez Otálora, Ramón\n%A Paz Soto, Ana\n%E Gil, Eva\n%D 2019\n",
    "RefWorks": "RT Journal Article\nSR Print(0)\nA1 Núñez Otálora, Ramón\nA1 Paz Soto, Ana\n",
    "MEDLINE": "\nPMID- 123\nTI  - Historia\nFAU - Núñez Otálora,\n      Ramón\nAU  - Núñez R\n"
    "AD  - Lima\nFAU - Paz Soto, Ana\nAU  - Paz Soto A\n",
    "BibTeX": "% Encoding: UTF-8\n@Book{a,\n"
    "  Author = {N{\\'u}{\\~n}ez Ot\\'{a}lora, Ram\\'on and\n"
    "    Ana {Paz Soto}},\n  year = 2019\n}\n",
    "CSL-JSON": '[{"id": "7", "type": "book", "author": [\n{"family": "Núñez Otálora", '
    '"given": "Ramón"},\n{"given": "Ana", "family": "Paz Soto"}], "issued": {"raw": "2019"}}]',
    "Zotero": "Key,Item Type,Author,Title,Place\n"
    'K,book,"Núñez Otálora, Ramón; Paz Soto, Ana",T,Lima',
    "Scopus": "Authors,Author full names,Title\n"
    'Núñez R.; Paz A.,"Núñez Otálora, Ramón (5719001); Paz Soto, Ana (5719002)",T\n',
    "an article report of OJS": "Id. del envío,Título,Nombre (Autor/a 1),Apellidos (Autor/a 1),"
    "Nombre (Autor/a 2),Apellidos (Autor/a 2),Nombre (Autor/a 3),Apellidos (Autor/a 3),"
    "Nombre (Editor/a 1),Apellidos (Editor/a 1)\n7,T,Ramón,Núñez Otálora,Ana,Paz Soto,,,Eva,Gil\n",
}


def names(rows):
    return [row.name for row in rows]


@pytest.mark.parametrize("label", FILES)
@pytest.mark.parametrize(
    ("ending", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-16"), ("\r", "cp1252")]
)
def test_the_content_shows_the_format(read, notes, label, ending, encoding):
    rows = read(FILES[label].replace("\n", ending).encode(encoding), "export.txt")
    assert names(rows) == BOTH
    assert not any(row.id or row.dates or row.place or row.refusal for row in rows)
    assert any(f"read as {label}," in note for note in notes)


def test_a_pasted_bibliography_is_read_too():
    assert names(read_text(FILES["RIS"])) == BOTH


def test_a_table_that_quotes_a_reference_is_a_table(read):
    assert names(read('name,note\nAna Paz,"see\nTY  - JOUR\nAU  - Gil, Eva"\n')) == ["Ana Paz"]


@pytest.mark.parametrize("name", ["a.ris", "a.bib", "a.enw", "a.nbib", "a.ciw"])
def test_a_file_that_is_not_what_its_name_says_is_refused(read, name):
    with pytest.raises(InputError, match="holds no publication"):
        read("Ana Paz Soto\n", name)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('<?xml version="1.0"?><xml><records><record/></records></xml>', "EndNote XML"),
        ('<?xml version="1.0"?>\n<PubmedArticleSet/>', "PubMed XML"),
    ],
)
def test_other_exports_are_refused_by_name(read, text, name):
    with pytest.raises(InputError, match=name):
        read(text, "export.xml")


def test_editors_are_counted_and_can_be_chosen(read, notes):
    read(FILES["RIS"])
    assert '"A2" (1)' in notes[-1]
    assert names(read(FILES["RIS"], columns=["A2"])) == ["Gil, Eva"]
    zotero = 'Key,Item Type,Author,Editor\nK,book,"Paz, Ana","Gil, Eva; Rey, Luz"\n'
    assert len(read(zotero, columns=["Author", "Editor"])) == 3


@pytest.mark.parametrize(
    ("cell", "keys", "expected"),
    [
        ("Paz Soto A., de la Rey L.-M.", "1;2;", ["Paz Soto A.", "de la Rey L.-M."]),
        ("Paz Soto, A., Rey, L.M., Jr.", "1;2;", ["Paz Soto, A.", "Rey, L.M., Jr."]),
        ("Azorín, Rey Á.", "1;2", ["Azorín", "Rey Á."]),
        ("Paz Soto A.; Rey L.", "1; 2", ["Paz Soto A.", "Rey L."]),
    ],
)
def test_scopus_without_full_names(read, cell, keys, expected):
    rows = read(f'Authors,Author(s) ID\n"{cell}",{keys}\n[No author name available],\n')
    assert names(rows) == expected
    assert [row.authority_keys for row in rows] == [("(scopus)1",), ("(scopus)2",)]
    assert rows[1].order == ("" if "," in rows[1].name else "surnames-first")


def test_keys_that_do_not_match_the_names_are_given_to_nobody(read):
    rows = read("Authors,Author(s) ID\nPaz A.; Rey L.; Gil E.,1; 2\n")
    assert [row.authority_keys for row in rows] == [(), (), ()]


def test_a_retyped_table_is_not_read_surnames_first(read):
    rows = read("Authors,Title,Year,Source title\nAna Paz Soto; Luis Rey Gil,T,2019,R\n")
    assert [row.order for row in rows] == ["", ""]


@pytest.mark.parametrize(
    "header",
    ["PT\tAU\tAF\tTI\tOI", "Publication Type\tAuthors\tAuthor Full Names\tArticle Title\tORCIDs"],
)
def test_an_orcid_goes_only_to_the_author_that_it_names(read, header):
    rows = read(
        f'{header}\nJ\tPaz, A; Rey, L\tPaz, Ana; Rey, Luz\t"Open title\tRey, Luz/{ORCID}\t\n'
        f"J\tGil, E; Gil, E\t\tT\tGil, E/{ORCID}\t\n"
        f"J\t\tSol, Ana; Sol, Eva\tT\tSol, Ana/{ORCID}; Sol, Eva/{ORCID}\t\n",
        "savedrecs.txt",
    )
    assert [row.same_as for row in rows] == [(), LINK, (), (), (), ()]


def test_orcids_in_ojs_and_medline(read):
    ojs = "Given Name (Author 1),Family Name (Author 1),Family Name (Author 2),ORCID iD (Author 2)"
    assert [r.same_as for r in read(f"{ojs}\nAna,Paz,Rey,http://orcid.org/{ORCID}\n")] == [(), LINK]
    medline = (
        f"PMID- 1\nFAU - Paz, Ana\nFAU - Rey, Luz\nAU  - Rey L\nAUID- ORCID: {ORCID}\n"
        "FIR - Gil, Eva\nAUID- ORCID: 0000-0002-1694-233X\n"
    )
    assert [row.same_as for row in read(medline)] == [(), LINK]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (r"{Mar{\'\i}a {\~N}u{\c{c}}a AND Ag{\"u}ero, J.~M.}", ["María Ñuça", "Agüero, J. M."]),
        (r"{de la Torre, Jr., Luis and others}", ["de la Torre, Luis, Jr."]),
        (r"{Jos\'e {Ortega y Gasset} and {\'A}ngel Paz}", ["Ortega y Gasset, José", "Ángel Paz"]),
        (r"{{Paz Soto}, {Ana}}", ["Paz Soto, Ana"]),
        (r"{family=Toro, prefix=del, given=Luis}", ["del Toro, Luis"]),
        (r"{Col{\textperiodcentered}lell, Pau}", ["Col·lell, Pau"]),
        (r'ana # " and Rey, Luz"', ["Paz, Ana", "Rey, Luz"]),
        (r"{Paz, Ana; Rey, Luz}", ["Paz, Ana", "Rey, Luz"]),
    ],
)
def test_bibtex_names(read, value, expected):
    rows = read(f'@string{{ana = "Paz, Ana"}}\n@book{{a, author = {value}}}\n')
    assert names(rows) == expected and not any(row.refusal for row in rows)


def test_a_faulty_bibtex_entry_spoils_no_other(read):
    rows = read(
        "@book{a, author = {{Barnes and Noble} and Paz, Ana}}\n@book{b, author = {Rey, Luz,\n"
        "@book{a, author = {Gil, Eva}}\n@book{c, author = nobody}\n@book{d, author = {\\zzz Paz}}"
    )
    assert [(row.number, bool(row.refusal)) for row in rows] == [
        *[(1, True), (1, False), (2, True), (3, False), (4, True), (5, True)]
    ]
    assert "corporate body" in rows[0].refusal and "zzz" in rows[-1].refusal


def test_bibtex_strings_cannot_grow_without_end(read):
    strings = "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(80))
    rows = read(f'@string{{s0 = "Paz, Ana and "}}\n{strings}@book{{a, author = s80}}')
    assert len(rows) < 2_000


def test_csl_particles_and_wrappers(read):
    authors = [
        {"family": "Toro", "given": "Luis", "dropping-particle": "del", "ORCID": LINK[0]},
        {"family": "Ors", "given": "Pau", "non-dropping-particle": "d'", "suffix": "Jr."},
        {"literal": "Azorín"},
    ]
    item = {"title": ["T"], "author": authors}
    for document in (item, {"items": [item]}, {"message": {"items": [item]}}):
        rows = read(json.dumps(document), "a.json")
        assert names(rows) == ["Toro, Luis del", "d'Ors, Pau, Jr.", "Azorín"]
        assert [row.same_as for row in rows] == [LINK, (), ()]


@pytest.mark.parametrize("label", ["RIS", "Web of Science", "EndNote", "RefWorks", "MEDLINE"])
def test_tags_that_were_copied_from_a_web_page(read, label):
    assert names(read(FILES[label].replace(" ", "\xa0").replace("-", "–"), "a.txt")) == BOTH

from pyoxigraph import RdfFormat, parse

from lodnames.rdf.grouping import open_store

LINK = "<urn:link>"
LINES = [
    f"<urn:a> {LINK} _:b .",
    '<urn:c> <urn:note> "first\\nsecond" .',
    f"_:b {LINK} <urn:c> .",
    f"<urn:c> {LINK} <urn:a> .",
    "<urn:a> <urn:other> <urn:d> .",
    f'<urn:d> {LINK} "text with <urn:d> in it" .',
]


def load(store):
    store.load(parse("\n".join(LINES), RdfFormat.N_TRIPLES), lambda property, value: 1, {LINK})


def test_links_are_followed_through_a_circle_and_other_properties_are_not():
    with open_store() as store:
        load(store)
        assert sorted(store.ntriples(["<urn:a>"]).splitlines()) == sorted(LINES[:-1])


def test_only_the_subjects_that_a_link_leads_to_are_marked():
    with open_store() as store:
        load(store)
        store.mark_linked(2)
        assert list(store.subjects()) == [
            ("<urn:a>", 3),
            ("<urn:c>", 3),
            ("_:b", 3),
            ("<urn:d>", 1),
        ]

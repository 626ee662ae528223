from pathlib import PurePosixPath
from urllib.parse import unquote

from hypothesis import given
from hypothesis import strategies as st

from lodnames.web.addresses import OWN, Addresses

PIECES = [
    "/",
    ".",
    "..",
    "_",
    "a",
    "A",
    "%2F",
    "\\",
    "index.html",
    "é",
    "e\u0301",
    "records",
    "n" * 200,
]
IDS = st.sets(
    st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join) | st.text(min_size=1),
    max_size=8,
)


@given(IDS, st.sampled_from(["https://example.org/a/", "https://example.org/a/n-", "urn:x:"]))
def test_each_id_has_a_folder_of_its_own_inside_the_site(ids, base):
    addresses = Addresses(base, ids)
    folders = {id: addresses.folder(id) for id in ids}
    assert len({unquote(folder).casefold() for folder in folders.values()}) == len(ids)
    for id, folder in folders.items():
        assert addresses.id_at(folder) == id
        assert folder.startswith(OWN) == addresses.has_hashed_folder(id)
        for written in [unquote(folder)] + [addresses.name(id)] * (id not in addresses.obstacles):
            path = PurePosixPath(written)
            assert path.parts and not path.is_absolute() and ".." not in path.parts

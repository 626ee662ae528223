import pytest

from lodnames.errors import OutputError
from lodnames.web.drafts import replace_folder


def write_files(folder, *paths, content=b"ours"):
    with replace_folder(folder) as draft:
        for path in paths:
            draft.write(path, content)


def test_a_site_is_replaced_and_the_files_of_others_are_kept(tmp_path):
    folder = tmp_path / "site"
    (folder / ".git/refs").mkdir(parents=True)
    write_files(folder, "old/index.html", "ñ 50%/index.html", "kept/index.html")
    (folder / "CNAME").write_text("names.example.org")
    (folder / "kept/portrait.jpg").write_text("theirs")
    (folder / "link").symlink_to(tmp_path)
    write_files(folder, "kept/index.html", content=b"new")
    assert sorted(path.name for path in folder.iterdir()) == [
        ".git",
        ".lodnames-site",
        "CNAME",
        "kept",
        "link",
    ]
    assert (folder / "kept/index.html").read_text() == "new"
    assert (folder / "kept/portrait.jpg").read_text() == "theirs"
    assert (folder / ".git/refs").is_dir() and (folder / "link").is_symlink()
    assert list(tmp_path.iterdir()) == [folder]


def test_a_folder_of_other_files_is_refused(tmp_path):
    (tmp_path / "thesis.odt").write_text("theirs")
    with pytest.raises(OutputError, match=r"thesis\.odt"):
        write_files(tmp_path, "index.html")
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.odt"]


@pytest.mark.parametrize("ours", ["notes", "notes/index.html"])
def test_a_file_of_others_is_never_written_over(tmp_path, ours):
    write_files(tmp_path / "site", "index.html")
    (tmp_path / "site/notes").write_text("theirs")
    with pytest.raises(OutputError, match="notes: is not from lodnames"):
        write_files(tmp_path / "site", "index.html", ours, content=b"new")
    assert (tmp_path / "site/notes").read_text() == "theirs"
    assert (tmp_path / "site/index.html").read_text() == "ours"


def test_a_failed_write_changes_nothing(tmp_path):
    write_files(tmp_path / "site", "index.html")
    with pytest.raises(OutputError, match="cannot be written"):
        write_files(tmp_path / "site", "index.html", "n" * 300, content=b"new")
    assert (tmp_path / "site/index.html").read_text() == "ours"
    assert [path.name for path in tmp_path.iterdir()] == ["site"]


def test_a_changed_file_is_never_written_through_to_the_earlier_site(tmp_path):
    write_files(tmp_path / "site", "same", "changed", "linked")
    (tmp_path / "elsewhere").write_text("ours")
    (tmp_path / "site/linked").unlink()
    (tmp_path / "site/linked").symlink_to(tmp_path / "elsewhere")
    with replace_folder(tmp_path / "site") as draft:
        for path, content in {"same": b"ours", "changed": b"OURS", "linked": b"ours"}.items():
            draft.write(path, content)
        assert (tmp_path / "site/changed").read_text() == "ours" and draft.unchanged == 1
    assert (tmp_path / "site/changed").read_text() == "OURS"
    assert not (tmp_path / "site/linked").is_symlink()


def test_a_link_to_the_folder_stays_a_link(tmp_path):
    write_files(tmp_path / "site", "index.html")
    (tmp_path / "www").symlink_to("site")
    write_files(tmp_path / "www", "index.html", content=b"new")
    assert (tmp_path / "www").is_symlink() and (tmp_path / "site/index.html").read_text() == "new"

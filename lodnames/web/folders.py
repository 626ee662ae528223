"""Replace the folder of a site atomically, and keep the files that the user has added to it."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote, unquote

from lodnames.errors import OutputError

CONTENTS = ".lodnames-site"  # lists the files that lodnames wrote


class Draft:
    """The new site while it is being written."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.paths: list[str] = []
        self._folder = root

    def place(self, path: str) -> Path:
        """Add a path to the site, make its folder, and return the file to write to."""
        file = self.root / path
        if file.parent != self._folder:
            self._folder = file.parent
            self._folder.mkdir(parents=True, exist_ok=True)
        self.paths.append(path)
        return file

    def write(self, path: str, content: bytes) -> None:
        with self.place(path).open("xb") as file:
            file.write(content)


def check_replaceable(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise OutputError(f"{folder}: is a file, and a site needs a folder")
    if Path.cwd().is_relative_to(folder.resolve()):
        raise OutputError(
            f"{folder}: cannot be replaced from within: run the command from outside it"
        )
    if folder.exists() and not (folder / CONTENTS).is_file():
        names = sorted(path.name for path in folder.iterdir() if not path.name.startswith("."))
        if names:
            raise OutputError(
                f"{folder}: holds files that lodnames did not publish, such as {names[0]}: "
                "name a new or empty folder"
            )


@contextmanager
def replace_folder(folder: Path) -> Iterator[Draft]:
    """Make a draft beside the folder, and put it in the folder's place once it is complete."""
    check_replaceable(folder)
    target = folder.resolve()
    work = target.with_name(f".lodnames-{os.urandom(6).hex()}.part")
    draft, earlier = Draft(work / "new"), work / "earlier"
    try:
        try:
            draft.root.mkdir(parents=True)
            yield draft
            listed = "".join(f"{quote(path)}\n" for path in sorted(draft.paths))
            draft.write(CONTENTS, listed.encode())
            if target.exists():
                _keep_user_files(target, draft.root)
                shutil.copymode(target, draft.root)
                target.rename(earlier)
            draft.root.rename(target)
        finally:
            if earlier.exists() and not target.exists():
                earlier.rename(target)
            shutil.rmtree(work, ignore_errors=True)
    except OSError as error:
        raise OutputError(f"{folder}: cannot be written: {error.strerror or error}") from error


def _keep_user_files(earlier: Path, draft: Path) -> None:
    """Link or copy files such as .git or CNAME. Moving them could damage the earlier site."""
    listing = earlier / CONTENTS
    listed = listing.read_text(encoding="utf-8", errors="replace") if listing.is_file() else ""
    ours = {CONTENTS, *map(unquote, listed.split())}
    for path in _leaves(earlier, ""):
        source, copy = earlier / path, draft / path
        if path in ours or (copy.is_dir() and source.is_dir() and not source.is_symlink()):
            continue
        if copy.exists():
            if copy.is_file() and source.is_file() and copy.read_bytes() == source.read_bytes():
                continue
            raise OutputError(f"{source}: is not from lodnames, and the site needs its place")
        copy.parent.mkdir(parents=True, exist_ok=True)
        _copy(source, copy)


def _leaves(root: Path, folder: str) -> Iterator[str]:
    """Yield the paths of all files, links and empty folders."""
    with os.scandir(root / folder) as scan:
        entries = [(folder + e.name, e.is_dir(follow_symlinks=False)) for e in scan]
    if folder and not entries:
        yield folder.removesuffix("/")
    for path, is_folder in entries:
        yield from _leaves(root, path + "/") if is_folder else [path]


def _copy(source: Path, copy: Path) -> None:
    if source.is_symlink():
        copy.symlink_to(source.readlink())
    elif source.is_dir():
        copy.mkdir()
    else:
        try:
            copy.hardlink_to(source)
        except OSError:
            shutil.copy2(source, copy)

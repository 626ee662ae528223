"""Build a site beside its folder, and put it in the place of the earlier site once it is whole.

A file that has not changed is not written again: the draft gets a hard link to the earlier one.
"""

# Paths are strings here, because making a Path costs as much as writing a small file.
# ruff: noqa: PTH102, PTH103, PTH108, PTH123, PTH202

import filecmp
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO
from urllib.parse import quote, unquote

from lodnames.errors import OutputError
from lodnames.files import DiskList

CONTENTS = ".lodnames-site"  # lists the files that lodnames wrote

_NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


class Draft:
    """The new site while it is being written. Several processes can each write a part of it."""

    def __init__(self, root: Path, earlier: Path | None, paths: list[str] | DiskList[str]) -> None:
        self.root, self.earlier, self.paths = root, earlier, paths
        self.unchanged = 0  # files
        self._prefix, self._folder = f"{root}/", ""

    def part(self) -> "Draft":
        return Draft(self.root, self.earlier, [])

    def include(self, part: "Draft") -> None:
        self.paths.extend(part.paths)
        self.unchanged += part.unchanged

    def write(self, path: str, content: bytes) -> None:
        file = self._place(path)
        if (earlier := self._earlier_file(path, len(content))) and _holds(earlier, content):
            self._keep(earlier, file)
            return
        descriptor = os.open(file, _NEW_FILE, 0o666)  # open() makes three more system calls
        try:
            while content:
                content = content[os.write(descriptor, content) :]
        finally:
            os.close(descriptor)

    @contextmanager
    def open(self, path: str) -> Iterator[BinaryIO]:
        """Open a file that is too long to be held in memory."""
        file = self._place(path)
        with open(file, "xb") as stream:
            yield stream
        earlier = self._earlier_file(path, os.path.getsize(file))
        if earlier and filecmp.cmp(earlier, file, shallow=False):
            os.unlink(file)
            self._keep(earlier, file)

    def has_user_file(self, path: str) -> bool:
        """Tell whether the earlier site has something here that lodnames did not write."""
        earlier = self.earlier
        return bool(earlier and os.path.lexists(earlier / path) and path not in _listed(earlier))

    def _place(self, path: str) -> str:
        """Add a path to the site, make its folder, and return the file to write to."""
        if (folder := path.rpartition("/")[0]) != self._folder:
            try:
                os.mkdir(self._prefix + folder)
            except (FileExistsError, FileNotFoundError):
                os.makedirs(self._prefix + folder, exist_ok=True)
            self._folder = folder
        self.paths.extend([path])
        return self._prefix + path

    def _earlier_file(self, path: str, size: int) -> str:
        """Return the earlier site's file at this path, if it is a plain one of this size."""
        if self.earlier:
            with suppress(OSError):
                status = os.lstat(file := f"{self.earlier}/{path}")
                if stat.S_ISREG(status.st_mode) and status.st_size == size:
                    return file if os.access(file, os.R_OK) else ""
        return ""

    def _keep(self, earlier: str, file: str) -> None:
        _link(earlier, file)
        self.unchanged += 1


def _holds(file: str, content: bytes) -> bool:
    with open(file, "rb", buffering=0) as stream:
        return stream.readall() == content


def _link(source: str | Path, copy: str | Path) -> None:
    """Some file systems have no hard links. A copy keeps the time of the last change too."""
    try:
        os.link(source, copy)
    except FileExistsError:
        raise
    except OSError:
        shutil.copy2(source, copy)


def _listed(site: Path) -> Iterator[str]:
    """Yield the paths that lodnames wrote."""
    yield CONTENTS
    if (site / CONTENTS).is_file():
        with (site / CONTENTS).open(encoding="utf-8", errors="replace") as lines:
            yield from (unquote(line.strip()) for line in lines)


def _user_files(site: Path) -> Iterator[str]:
    ours: dict[str, frozenset[str]] = {}  # the names in each folder
    # The folders of the records all have the same names, and so can share one set.
    add = lru_cache(maxsize=64)(lambda names, name: names | {name})
    for folder, _, name in (path.rpartition("/") for path in _listed(site)):
        ours[folder] = add(ours.get(folder, frozenset()), name)
    for path in _leaves(site, ""):
        folder, _, name = path.rpartition("/")
        if name not in ours.get(folder, ()):
            yield path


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
    draft, earlier = (
        Draft(work / "new", target if target.exists() else None, DiskList()),
        work / "earlier",
    )
    try:
        try:
            draft.root.mkdir(parents=True)
            yield draft
            with draft.open(CONTENTS) as stream:
                stream.writelines(f"{quote(path)}\n".encode() for path in draft.paths)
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
    for path in _user_files(earlier):
        source, copy = earlier / path, draft / path
        if copy.is_dir() and source.is_dir() and not source.is_symlink():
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
        _link(source, copy)

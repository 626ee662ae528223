"""Read the authority file that `--known` names, in any input format."""

from collections.abc import Callable
from pathlib import Path

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.authority.consultation import load_known
from lodnames.formats.reading import ReadOptions, read_file
from lodnames.inputs.streams import source_name


def with_known_file(settings: Settings, path: Path, notify: Callable[[str], None]) -> Settings:
    """Only the file's own name is kept, since a server shows it to its visitors."""
    items = read_file(path, ReadOptions(all_kinds=True))
    name = source_name(path.name)
    return settings._replace(known=load_known(items, name, cataloguer_for(settings), notify))

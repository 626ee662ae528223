"""Statements in any order, grouped by subject on disk, so that a record can be read whole.

Terms are text in the syntax of N-Triples.
"""

import sqlite3
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager
from functools import reduce
from itertools import groupby
from operator import itemgetter, or_

from pyoxigraph import Quad, Triple

from lodnames.errors import OutputError

Pair = tuple[str, str]  # a property and its value
Marker = Callable[[str, str], int]  # gives the bits that a pair sets on its subject

_SUBJECTS_PER_QUERY = 500


class StatementStore:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def load(
        self, triples: Iterable[Quad | Triple], mark: Marker, links: Container[str] = ()
    ) -> None:
        """Store the triples, and note on each subject what `mark` says of its pairs.

        `links` are the properties that `ntriples` and `mark_linked` follow.
        """
        columns = "subject TEXT, marks INTEGER, links TEXT, pairs TEXT"
        self._database.execute(f"CREATE TABLE runs ({columns})")
        rows = _runs(triples, mark, links)
        self._database.executemany("INSERT INTO runs VALUES (?, ?, ?, ?)", rows)
        self._database.execute("CREATE INDEX by_subject ON runs (subject, marks)")

    def subjects(self) -> Iterator[tuple[str, int]]:
        """Yield each subject with its marks, in the order in which the file first names them."""
        query = (
            "SELECT subject, group_concat(DISTINCT marks) FROM runs "
            "GROUP BY subject ORDER BY min(rowid)"
        )
        for subject, marks in self._database.execute(query):
            yield subject, reduce(or_, map(int, marks.split(",")))

    def pairs(self, subject: str) -> list[Pair]:
        """Return what is said of the subject, each statement once, in the file's order."""
        query = "SELECT pairs FROM runs WHERE subject = ? ORDER BY rowid"
        runs = self._database.execute(query, (subject,))
        lines = dict.fromkeys(line for (run,) in runs for line in run.split("\n"))
        return [line.partition(" ")[::2] for line in lines]

    def closure(
        self, start: str, follows: Callable[[str, str], bool], seen: Container[str] = ()
    ) -> dict[str, list[Pair]]:
        """Return the pairs of a subject and of all that it leads to, apart from those `seen`."""
        found: dict[str, list[Pair]] = {}
        pending = [start]
        for subject in pending:
            if subject not in found:
                found[subject] = pairs = self.pairs(subject)
                pending += (v for p, v in pairs if follows(p, v) and v not in seen)
        return found

    def ntriples(self, starts: Iterable[str]) -> str:
        """Return the statements of many subjects, and of all that they link to.

        This is faster than `closure`, but it keeps neither the order nor the subjects apart.
        """
        pending = list(starts)
        seen, lines = set(pending), []
        while pending:
            some, pending = pending[:_SUBJECTS_PER_QUERY], pending[_SUBJECTS_PER_QUERY:]
            slots = ",".join("?" * len(some))
            query = f"SELECT subject, links, pairs FROM runs WHERE subject IN ({slots})"
            for subject, links, pairs in self._database.execute(query, some):
                lines.append(subject + " " + pairs.replace("\n", f" .\n{subject} ") + " .\n")
                new = [node for node in dict.fromkeys(links.split()) if node not in seen]
                seen.update(new)
                pending += new
        return "".join(lines)

    def mark_linked(self, marks: int) -> None:
        """Add the marks to each subject that a link leads to."""
        self._database.execute("CREATE TABLE linked (node TEXT)")
        runs = self._database.execute("SELECT links FROM runs WHERE links != ''")
        nodes = ((node,) for (links,) in runs for node in links.split())
        self._database.executemany("INSERT INTO linked VALUES (?)", nodes)
        self._database.execute("UPDATE runs SET marks = marks | ? WHERE subject IN linked", [marks])


@contextmanager
def open_store() -> Iterator[StatementStore]:
    database = sqlite3.connect("")  # SQLite moves it to a temporary file when it outgrows its cache
    try:
        database.execute("PRAGMA journal_mode = OFF")
        yield StatementStore(database)
    except sqlite3.OperationalError as error:
        raise OutputError(f"the temporary file cannot be written: {error}") from None
    finally:
        database.close()


def _runs(
    triples: Iterable[Quad | Triple], mark: Marker, links: Container[str]
) -> Iterator[tuple[str, int, str, str]]:
    """Consecutive triples with one subject go into one row."""
    statements = (str(t.triple if isinstance(t, Quad) else t).split(" ", 2) for t in triples)
    for subject, run in groupby(statements, itemgetter(0)):
        marks, linked, lines = 0, [], []
        for _, property, value in run:
            marks |= mark(property, value)
            lines.append(f"{property} {value}")
            if property in links and " " not in value:
                linked.append(value)
        yield subject, marks, " ".join(linked), "\n".join(lines)

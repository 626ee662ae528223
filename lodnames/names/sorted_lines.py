"""A sorted table, searched as one text: parsing or even splitting it would slow every start."""

from bisect import bisect_left

_STRIDE = 512  # characters between the lines that are indexed


class SortedLines:
    def __init__(self, text: str) -> None:
        """Each line must end with a line break."""
        self._text = text = "\n" + text
        # Some of the lines, and the place of the line break before each.
        breaks = [text.rindex("\n", 0, at) for at in range(_STRIDE, len(text), _STRIDE)]
        self._indexed = [text[at + 1 : text.index("\n", at + 1)] for at in breaks]
        self._breaks = [0, *breaks, len(text)]

    def following(self, opening: str) -> list[str]:
        """The rest of each line that has this opening."""
        text, sought, rests = self._text, "\n" + opening, []
        at = self._first_break(opening)
        while at >= 0 and text.startswith(sought, at):
            start, at = at + len(sought), text.index("\n", at + 1)
            rests.append(text[start:at])
        return rests

    def first_following(self, opening: str) -> str:
        """The same for the first such line; empty if there is none."""
        text, at = self._text, self._first_break(opening) + 1
        return text[at + len(opening) : text.index("\n", at)] if at else ""

    def _first_break(self, opening: str) -> int:
        stretch, sought = bisect_left(self._indexed, opening), "\n" + opening
        return self._text.find(
            sought, self._breaks[stretch], self._breaks[stretch + 1] + len(sought)
        )

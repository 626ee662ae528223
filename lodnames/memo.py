"""A cache for what is asked about every word of millions of names."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_MOST = 1 << 16  # entries


class Memo(dict[Key, Value]):
    """Cheaper than lru_cache, as it keeps no order: when it is full, it starts again."""

    def __init__(self, find: Callable[[Key], Value]) -> None:
        self._find = find

    def __missing__(self, key: Key) -> Value:
        if len(self) >= _MOST:
            self.clear()
        value = self[key] = self._find(key)
        return value


def memoize(find: Callable[[Key], Value]) -> Callable[[Key], Value]:
    return Memo(find).__getitem__

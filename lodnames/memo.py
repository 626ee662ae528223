"""A bounded cache for functions that are called for every word of millions of names."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_MOST = 1 << 16  # entries


class Memo(dict[Key, Value]):
    """This is faster than lru_cache because it keeps no order. When it is full, it is emptied."""

    def __init__(self, find: Callable[[Key], Value]) -> None:
        self._find = find

    def __missing__(self, key: Key) -> Value:
        if len(self) >= _MOST:
            self.clear()
        value = self[key] = self._find(key)
        return value


def memoize(find: Callable[[Key], Value]) -> Callable[[Key], Value]:
    return Memo(find).__getitem__

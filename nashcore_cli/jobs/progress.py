"""How a run tells of its progress. The library is silent unless it is given a `Progress` that is not."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")


class Progress:
    def note(self, message: str) -> None:
        """Something that the user should know, though nothing failed."""

    def track(self, items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
        return iter(items)


SILENT = Progress()

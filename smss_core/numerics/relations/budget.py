"""Counts a model's entries before they are allocated."""

from smss_core.errors import TooLargeError


class EntryBudget:
    """What one model may still store."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.used = 0

    def check(self, entries: float, purpose: str) -> None:
        """Refuse work that would not fit beside what is already stored."""
        size = self.used + int(entries)
        if size > self.limit:
            raise TooLargeError(
                f"Linking {purpose} needs at least {size:,} stored entries, and the limit is {self.limit:,}.",
                size,
                self.limit,
            )

    def spend(self, entries: float, purpose: str) -> None:
        """Like `check`, for entries that the model keeps."""
        self.check(entries, purpose)
        self.used += int(entries)

"""What a pass of the reader tells the user, beside its result."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """Says what was assumed or left out."""

    text: str
    is_doubt: bool = False
    """Whether the reading may well be wrong, so that the user should check it."""

    @classmethod
    def doubt(cls, text: str) -> "Note":
        return cls(text, is_doubt=True)

    @classmethod
    def columns_left_out(cls, labels: Sequence[str]) -> "Note":
        return cls(f"Left out: column{'s' * (len(labels) > 1)} {', '.join(labels)}")

    def __str__(self) -> str:
        """The note as the command shows it."""
        return f"Check: {self.text}" if self.is_doubt else self.text

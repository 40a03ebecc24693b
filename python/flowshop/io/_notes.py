"""What a pass of the reader tells the user, beside its result."""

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

    def __str__(self) -> str:
        """The note as the command shows it."""
        return f"Check: {self.text}" if self.is_doubt else self.text

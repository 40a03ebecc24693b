"""What a pass of the reader tells the user, beside its result."""

from dataclasses import dataclass
from enum import Enum, auto


class Kind(Enum):
    INFORMATION = auto()
    """Says what was assumed or left out."""
    DOUBT = auto()
    """Says that a reading may well be wrong, so that the user should check it."""


@dataclass(frozen=True)
class Note:
    text: str
    kind: Kind = Kind.INFORMATION

    @classmethod
    def doubt(cls, text: str) -> "Note":
        return cls(text, Kind.DOUBT)

    @property
    def is_doubt(self) -> bool:
        return self.kind is Kind.DOUBT

    def __str__(self) -> str:
        """The note as the command shows it."""
        return f"Check: {self.text}" if self.is_doubt else self.text

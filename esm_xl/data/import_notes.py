"""What the sheet _Import says about how a model was imported."""

from dataclasses import dataclass

IDLE_FUEL = "Idle activity"
"""An import adds it where a mode has no ratios. Nothing is meant to take it."""

Note = tuple[str, str | float]
"""What it is about, and what there is to say."""


@dataclass(frozen=True)
class ImportNotes:
    source: str
    """What was read, in words."""
    sections: dict[str, list[Note]]
    """By heading."""

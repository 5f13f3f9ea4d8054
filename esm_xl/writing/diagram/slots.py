"""The places in the diagram's columns, and how they are moved up and down to keep the flows short."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from esm_xl.writing.diagram.network import Node

LABEL_HEIGHT = 34
GAP, _GAP_OF_PASSING, _GAP_OF_STORAGE = 6, 2, 12
_SWEEPS = 6


@dataclass(eq=False)
class Slot:
    """Of a node, or of a flow that passes through the column."""

    node: Node | None
    amount: float
    x: float
    middle: float = 0
    height: float = 0
    storages: list["Slot"] = field(default_factory=list)
    """Those of a fuel, which stay right below it."""
    neighbours: tuple[list[tuple["Slot", float]], ...] = field(default_factory=lambda: ([], []))
    """To the left and to the right, each with how strongly it pulls."""

    @property
    def top(self) -> float:
        return self.middle - self.height / 2

    @property
    def own_room(self) -> float:
        return max(self.height, LABEL_HEIGHT) + GAP if self.node else self.height + _GAP_OF_PASSING

    @property
    def room(self) -> float:
        return self.own_room + sum(storage.room_as_storage for storage in self.storages)

    @property
    def room_as_storage(self) -> float:
        """Its label is below it, clear of its loop."""
        return _GAP_OF_STORAGE + self.height + LABEL_HEIGHT + GAP

    def resize(self, scale: float) -> None:
        for slot in (self, *self.storages):
            slot.height = slot.amount * scale


def arrange(columns: Sequence[list[Slot]], height: float) -> None:
    """Column by column, there and back, each slot moves towards its neighbours. That also untangles them."""
    for slots in columns:
        for slot in slots:
            slot.middle = height / 2
        _spread(slots, height)
    for sweep in range(_SWEEPS):
        side = 1 - sweep % 2
        for slots in reversed(columns) if side else columns:
            for slot in slots:
                if pulls := slot.neighbours[side]:
                    slot.middle = sum(other.middle * pull for other, pull in pulls) / sum(pull for _, pull in pulls)
            slots.sort(key=lambda slot: slot.middle)
            _spread(slots, height)


def _spread(slots: list[Slot], height: float) -> None:
    """Moves slots as little as needed to end overlaps: those that touch form a block, which moves as one."""
    *tops, bottom = accumulate((slot.room for slot in slots), initial=0.0)
    packed = [top + slot.own_room / 2 for top, slot in zip(tops, slots, strict=True)]
    blocks: list[tuple[float, int]] = []
    for slot, middle in zip(slots, packed, strict=True):
        shift, count = slot.middle - middle, 1
        while blocks and blocks[-1][0] > shift:
            above, others = blocks.pop()
            shift, count = (shift * count + above * others) / (count + others), count + others
        blocks.append((shift, count))
    shifts = [min(max(shift, 0), height - bottom) for shift, count in blocks for _ in range(count)]
    for slot, middle, shift in zip(slots, packed, shifts, strict=True):
        slot.middle = middle + shift
        below = slot.middle + slot.own_room / 2
        for storage in slot.storages:
            storage.middle = below + _GAP_OF_STORAGE + storage.height / 2
            below += storage.room_as_storage

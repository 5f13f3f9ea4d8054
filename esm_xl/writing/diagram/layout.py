"""Where each node and flow lies on the page, in pixels."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from esm_xl.writing.diagram.network import Edge, Network, Node
from esm_xl.writing.diagram.shapes import Box, Point
from esm_xl.writing.diagram.slots import GAP, LABEL_HEIGHT, Slot, arrange

NODE_WIDTH = 12
_WIDTH, _HEIGHT_TO_WIDTH = 1200, 0.55
_NARROWEST_COLUMN, _LAST_COLUMN = 125, 180
_LEAST_FOR_FLOWS = 60
_MOST_FOR_LOOPS = 45.0
_LEAVES, _ARRIVES = 0, 1


class Layout:
    def __init__(self, network: Network, column: Mapping[Node, int]) -> None:
        self.network = network
        last = max(column.values())
        self._pitch = max(_NARROWEST_COLUMN, (_WIDTH - _LAST_COLUMN) / last)
        self._left = 4 + 2 * _MOST_FOR_LOOPS * any(column.get(target) == 0 for _, target in network.flows)
        self.width = self._left + last * self._pitch + _LAST_COLUMN
        self._columns: list[list[Slot]] = [[] for _ in range(last + 1)]
        self.slots = {node: self._add(node, network.size(node), place) for node, place in column.items()}
        onwards = [(a, b) for a, b in network.flows if a in column and column[a] < column.get(b, 0)]
        self._chains = {edge: self._chain(edge, column) for edge in onwards}
        self._loops = self._storage_loops() + [
            (a, b) for a, b in network.flows if a in column and b in column and column[b] <= column[a]
        ]

        self.height = max(_HEIGHT_TO_WIDTH * self.width, _LEAST_FOR_FLOWS + self._fullest(0))
        self.scale = self._largest_scale()
        arrange(self._columns, self.height)
        self._ports = self._find_ports()
        self.bands = {edge: self._band(edge) for edge in self._chains}
        """The middle line of each flow to the right: where it leaves and enters each column."""
        self._looped: dict[tuple[float, int], float] = defaultdict(float)
        self.loops = self._route_loops()
        """The corners of the middle line of each other flow."""

    def thickness(self, edge: Edge) -> float:
        return self.network.flows[edge] * self.scale

    def room_for_label(self, node: Node) -> Box:
        slot = self.slots[node]
        if node.kind == "storage":
            return slot.x, slot.top + slot.height + GAP, min(self._pitch, _LAST_COLUMN), LABEL_HEIGHT
        width = _LAST_COLUMN if slot in self._columns[-1] else self._pitch
        return slot.x + NODE_WIDTH + 2, slot.middle - LABEL_HEIGHT / 2, width - NODE_WIDTH - 4, LABEL_HEIGHT

    def _add(self, node: Node | None, amount: float, column: int) -> Slot:
        slot = Slot(node, amount, self._left + column * self._pitch)
        self._columns[column].append(slot)
        return slot

    def _chain(self, edge: Edge, column: Mapping[Node, int]) -> list[Slot]:
        (source, target), amount = edge, self.network.flows[edge]
        passing = [self._add(None, amount, place) for place in range(column[source] + 1, column[target])]
        chain = [self.slots[source], *passing, self.slots[target]]
        pull = amount**0.5 or 1e-9
        for left, right in pairwise(chain):
            right.neighbours[0].append((left, pull))
            left.neighbours[1].append((right, pull))
        return chain

    def _storage_loops(self) -> list[Edge]:
        """Gives each storage its slot. Returns their flows, the nearest storage's first."""
        edges = []
        for edge in self.network.flows:
            storage, fuel = edge if edge[0].kind == "storage" else edge[::-1]
            if storage.kind == "storage" and storage not in self.slots:
                self.slots[storage] = Slot(storage, self.network.size(storage), self.slots[fuel].x)
                self.slots[fuel].storages.append(self.slots[storage])
                edges += [way for way in ((fuel, storage), (storage, fuel)) if way in self.network.flows]
        return edges

    def _fullest(self, scale: float) -> float:
        """Resizes every slot, and returns the height of the fullest column."""
        for slots in self._columns:
            for slot in slots:
                slot.resize(scale)
        return max(sum(slot.room for slot in slots) for slots in self._columns)

    def _largest_scale(self) -> float:
        """Pixels for a unit of energy, so that every column fits, and the loops fit between the columns."""
        looping: dict[float, float] = defaultdict(float)
        for edge in self._loops:
            if edge[0].kind != "storage":
                looping[self.slots[edge[0]].x] += self.network.flows[edge]
        limits = [(_MOST_FOR_LOOPS, amount) for amount in looping.values()]
        limits += [(self.height, sum(slot.amount for slot in slots)) for slots in self._columns]
        scale = min(pixels / amount for pixels, amount in limits if amount)
        while self._fullest(scale) > self.height:
            scale *= 0.95
        return scale

    def _find_ports(self) -> dict[tuple[Edge, int], float]:
        """The height at which each flow leaves and arrives: in the order of where it goes, and loops last."""
        ports, used = {}, defaultdict[tuple[Node, int], float](float)
        for end, next_slot in ((_LEAVES, 1), (_ARRIVES, -2)):
            heights = {edge: chain[next_slot].middle for edge, chain in self._chains.items()}
            for edge in [*sorted(heights, key=heights.__getitem__), *reversed(self._loops)]:
                node, thickness = edge[end], self.thickness(edge)
                ports[edge, end] = self.slots[node].top + used[node, end] + thickness / 2
                used[node, end] += thickness
        return ports

    def _band(self, edge: Edge) -> list[Point]:
        first, *passing, last = self._chains[edge]
        through = [(slot.x + offset, slot.middle) for slot in passing for offset in (0, NODE_WIDTH)]
        return [(first.x + NODE_WIDTH, self._ports[edge, _LEAVES]), *through, (last.x, self._ports[edge, _ARRIVES])]

    def _route_loops(self) -> dict[Edge, list[Point]]:
        """Each goes down, back to the left and up again: through a storage, or else under the columns that it spans."""
        routes, floor = {}, 0.0
        for edge in self._loops:
            source, target = self.slots[edge[0]], self.slots[edge[1]]
            leaves, arrives = self._ports[edge, _LEAVES], self._ports[edge, _ARRIVES]
            if edge[1].kind == "storage":
                routes[edge] = [*self._turn(edge, _LEAVES, arrives), (target.x + NODE_WIDTH, arrives)]
            elif edge[0].kind == "storage":
                routes[edge] = [(source.x, leaves), *reversed(self._turn(edge, _ARRIVES, leaves))]
            else:
                spanned = [slot for slots in self._columns for slot in slots if target.x <= slot.x <= source.x]
                floor = max(floor, *(slot.middle - slot.own_room / 2 + slot.room for slot in spanned)) + GAP
                lane = floor + self.thickness(edge) / 2
                routes[edge] = [*self._turn(edge, _LEAVES, lane), *reversed(self._turn(edge, _ARRIVES, lane))]
                floor += self.thickness(edge)
        self.height = max(self.height, floor + GAP)
        return routes

    def _turn(self, edge: Edge, end: int, lane: float) -> list[Point]:
        """From a loop's port, out past the loops before it, and down to its lane."""
        x, port, thickness = self.slots[edge[end]].x, self._ports[edge, end], self.thickness(edge)
        self._looped[x, end] += thickness + (2 if self._looped[x, end] else GAP)
        reach = self._looped[x, end] - thickness / 2
        start, turn = (x + NODE_WIDTH, x + NODE_WIDTH + reach) if end == _LEAVES else (x, x - reach)
        return [(start, port), (turn, port), (turn, lane)]

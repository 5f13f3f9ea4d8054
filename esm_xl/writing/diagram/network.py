"""One year's energy system as nodes and flows, over all regions."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis

_DUST = 1e-9

# The kind of node at the other end of each flow of the energy balance. Trade is within the system, but for its losses.
_KINDS = {
    "Production": "technology",
    "Use": "technology",
    "Storage discharge": "storage",
    "Storage charge": "storage",
    "Purchase": "bought",
    "Unmet demand": "unmet",
    "Demand": "demand",
    "Annual demand": "demand",
    "Sale": "sold",
    "Curtailment": "unused",
    "Import": "lost",
    "Export": "lost",
}
ASSETS = ("technology", "storage")
SUPPLIES = ("bought", "unmet")
ENDS = ("demand", "sold", "unused", "lost")


class Node(NamedTuple):
    kind: str
    """A fuel, or one of ASSETS, SUPPLIES and ENDS. The last two have the name of their fuel."""
    name: str
    at: str | int = ""
    """Tells apart those of one name: the fuel of a storage, or the column of a merged node."""
    merged: int = 0
    """How many it stands for, if several."""


Edge = tuple[Node, Node]


@dataclass(frozen=True)
class Network:
    flows: Mapping[Edge, float]
    """From the first node to the second. It is 0 where they are connected, and nothing flows."""

    @cached_property
    def nodes(self) -> list[Node]:
        return list(dict.fromkeys(node for edge in self.flows for node in edge))

    @cached_property
    def inflow(self) -> dict[Node, float]:
        return self._sums(1)

    @cached_property
    def outflow(self) -> dict[Node, float]:
        return self._sums(0)

    def size(self, node: Node) -> float:
        return max(self.inflow[node], self.outflow[node])

    def gain(self, node: Node) -> float:
        """How much more leaves a node than enters it, if both happen. A loss is negative."""
        difference = self.outflow[node] - self.inflow[node]
        converts = node.kind in ASSETS and self.inflow[node] > 0
        return difference if converts and abs(difference) > 1e-6 * self.size(node) else 0.0

    def merged(self, into: Mapping[Node, Node]) -> "Network":
        flows: dict[Edge, float] = defaultdict(float)
        for (source, target), amount in self.flows.items():
            flows[into.get(source, source), into.get(target, target)] += amount
        return Network(dict(flows))

    def _sums(self, end: int) -> dict[Node, float]:
        sums = dict.fromkeys(self.nodes, 0.0)
        for edge, amount in self.flows.items():
            sums[edge[end]] += amount
        return sums


def network_of(inputs: Inputs, balance: pd.DataFrame) -> Network:
    """Everything that the input connects, with the flows of these rows of EnergyBalance."""
    net: dict[tuple[Node, Node, bool], float] = defaultdict(float)
    for fuel, flow, name, value in balance[["fuel", "flow", "name", "value"]].to_numpy().tolist():
        kind = _KINDS[flow]
        other = _beside(fuel, kind, name if kind in ASSETS else fuel)
        net[Node("fuel", str(fuel)), other, value > 0 and kind != "lost"] += value
    flows = dict.fromkeys(_connections(inputs), 0.0)
    dust = _DUST * balance["value"].abs().max()
    for (fuel, other, supplies), value in net.items():
        if abs(value) > dust:
            flows[(other, fuel) if supplies else (fuel, other)] = abs(value)
    return Network(flows)


def _beside(fuel: object, kind: str, name: object) -> Node:
    return Node(kind, str(name), str(fuel) if kind == "storage" else "")


def _connections(inputs: Inputs) -> list[Edge]:
    def pairs(axis: Axis, index: str) -> list[Edge]:
        assets, fuels = inputs.members[index], inputs.members["fuel"]
        places = zip(axis[index].tolist(), axis["fuel"].tolist(), strict=True)
        return [(_beside(fuels[fuel], index, assets[asset]), Node("fuel", str(fuels[fuel]))) for asset, fuel in places]

    def outside(kind: str, where: Array) -> list[Edge]:
        return [(Node(kind, str(fuel)), Node("fuel", str(fuel))) for fuel in inputs.members_where("fuel", where)]

    stored = pairs(inputs.holdings, "storage")
    giving = [*pairs(inputs.outputs, "technology"), *stored, *outside("bought", inputs.given("PurchasePrice"))]
    taking = [
        *pairs(inputs.feedstocks, "technology"),
        *stored,
        *outside("demand", inputs["Demand"] + inputs["AnnualDemand"] > 0),
        *outside("sold", inputs.given("SalePrice")),
    ]
    return giving + [(fuel, taker) for taker, fuel in taking]

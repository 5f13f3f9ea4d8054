"""What in a year's energy system may be wrongly connected."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cached_property

from esm_xl.data.import_notes import IDLE_FUEL
from esm_xl.text.wording import figure, listing
from esm_xl.writing.diagram.network import ASSETS, Network, Node

_MOST_NAMED = 30
_MOST_IDLE_DRAWN = 15
_FAR_LARGER = 3


@dataclass(frozen=True)
class Review:
    network: Network

    @cached_property
    def idle(self) -> list[Node]:
        return [node for node in self.network.nodes if node.kind in ASSETS and not self.network.size(node)]

    @cached_property
    def dead_ends(self) -> list[Node]:
        """Fuels that can be made, and that nothing takes."""
        made = [target for source, target in self.network.flows if source.kind == "technology"]
        taken = {source for source, target in self.network.flows if target.kind in ("technology", "demand", "sold")}
        return [fuel for fuel in dict.fromkeys(made) if fuel not in taken and fuel.name != IDLE_FUEL]

    @cached_property
    def unsupplied(self) -> list[Node]:
        """Fuels that are wanted, and that nothing makes."""
        wanted = [source for source, target in self.network.flows if target.kind in ("technology", "demand")]
        supplied = {target for source, target in self.network.flows if source.kind in ("technology", "bought")}
        return [fuel for fuel in dict.fromkeys(wanted) if fuel not in supplied]

    @cached_property
    def gaining(self) -> list[Node]:
        return [node for node in self.network.nodes if self.network.gain(node) > 0]

    @cached_property
    def too_large(self) -> list[Node]:
        """Dead ends that stand apart and would dwarf the rest. Models count such things as jobs in this way."""
        network = self.network
        rest = [network.size(node) for node in network.nodes if node.kind == "fuel" and node not in self.dead_ends]
        joined = {b for (a, b), flow in network.flows.items() if flow and (network.inflow[a] or network.size(a) > flow)}
        apart = [fuel for fuel in self.dead_ends if fuel not in joined]
        return [fuel for fuel in apart if network.size(fuel) > _FAR_LARGER * max(rest, default=0) > 0]

    @cached_property
    def doubtful(self) -> set[Node]:
        return {*self.dead_ends, *self.unsupplied, *self.gaining}

    def to_draw(self) -> Network:
        """All flows, and the connections of idle assets: of all if they are few, else of those at a doubtful fuel."""
        flows, size, doubtful = self.network.flows, self.network.size, self.doubtful
        idle = self.idle
        if len(idle) > _MOST_IDLE_DRAWN:
            at_fault = {node for edge in flows if doubtful.intersection(edge) for node in edge}
            idle = [node for node in idle if node in at_fault][:_MOST_IDLE_DRAWN]
        drawn = {edge for edge, amount in flows.items() if amount or edge[0] in idle or edge[1] in idle}
        empty_fuels = {node for edge in drawn for node in edge if node.kind == "fuel" and not size(node)}
        drawn |= {edge for edge in flows if edge[0].kind == "bought" and edge[1] in empty_fuels}
        left_out = set(self.too_large)
        return Network({edge: amount for edge, amount in flows.items() if edge in drawn and left_out.isdisjoint(edge)})

    def notes(self, used_in_some_year: Container[str]) -> Iterator[tuple[str, str, bool]]:
        """A label, a text, and whether it is a doubt."""
        network = self.network
        ratios = [f"{n.name} ({figure(network.outflow[n] / network.inflow[n], 3)} times)" for n in self.gaining]
        sources = [n for n in network.nodes if n.kind == "technology" and network.outflow[n] and not network.inflow[n]]
        busy = {node.name for node in network.nodes if node.kind == "storage" and network.size(node)}
        idle = list(dict.fromkeys(n.name for n in self.idle if n.kind != "storage" or n.name not in busy))
        found = (
            ("Goes nowhere", _names(self.dead_ends), "No demand, technology or market takes this.", True),
            ("Not drawn", _names(self.too_large), "Beside this, the other flows would be too thin to see.", False),
            ("No supply", _names(self.unsupplied), "No technology or market supplies this.", True),
            ("More out than in", ratios, "Right for a heat pump, or where units differ. Else check InputRatio.", True),
            ("No input", _names(sources), "If one of these should use a fuel, give it an InputRatio.", False),
            ("Idle in every year", [name for name in idle if name not in used_in_some_year], "", False),
            ("Idle in this year", [name for name in idle if name in used_in_some_year], "", False),
        )
        for label, names, advice, is_doubt in found:
            if names:
                yield label, f"{listing(names, _MOST_NAMED)}. {advice}".strip(), is_doubt


def _names(nodes: list[Node]) -> list[str]:
    return [node.name for node in nodes]

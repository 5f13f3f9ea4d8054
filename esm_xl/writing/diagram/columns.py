"""Which column each node stands in, from supplies to demands, and which nodes are merged so that a column fits."""

from collections import defaultdict
from collections.abc import Container, Mapping
from graphlib import TopologicalSorter

from esm_xl.writing.diagram.network import ENDS, SUPPLIES, Edge, Network, Node

MOST_IN_A_COLUMN = 18
_MOST_STORAGES_OF_A_FUEL = 4


def columns_of(network: Network) -> dict[Node, int]:
    """Every flow goes to the right, but for the smallest one of each loop. A storage has none: it is below its fuel."""
    sources = _sources_without_loops(network)
    column: dict[Node, int] = {}
    for node in TopologicalSorter(sources).static_order():
        first = 0 if node.kind in ("technology", *SUPPLIES) else 1
        column[node] = max([column[source] + 1 for source in sources[node]], default=first)
    last = 1 + max(place for node, place in column.items() if node.kind not in ENDS)
    return {node: last if node.kind in ENDS else column[node] for node in sources}


def _sources_without_loops(network: Network) -> dict[Node, list[Node]]:
    def largest_first(edge: Edge) -> tuple[float, bool]:
        return -network.flows[edge], edge[0].kind != "fuel"

    sources: dict[Node, list[Node]] = {node: [] for node in network.nodes if node.kind != "storage"}
    for source, target in sorted(network.flows, key=largest_first):
        if source in sources and target in sources and not _is_upstream(target, source, sources):
            sources[target].append(source)
    return sources


def _is_upstream(node: Node, of: Node, sources: Mapping[Node, list[Node]]) -> bool:
    seen, waiting = {of}, [of]
    while waiting and node not in seen:
        new = set(sources[waiting.pop()]) - seen
        seen |= new
        waiting += new
    return node in seen


def thinned(
    network: Network, column: Mapping[Node, int], group_of: Mapping[str, str], doubtful: Container[Node]
) -> tuple[Network, dict[Node, int]]:
    """In a column that is too full, technologies become their groups, and then the smallest nodes become Other."""
    stacks: dict[str | int, list[Node]] = defaultdict(list)
    for node in network.nodes:
        stacks[column.get(node, node.at)].append(node)
    into: dict[Node, Node] = {}
    for place, nodes in stacks.items():
        most = _MOST_STORAGES_OF_A_FUEL if nodes[0].kind == "storage" else MOST_IN_A_COLUMN
        if len(nodes) > most:
            for (kind, name), members in _parts(network, nodes, most, group_of, doubtful).items():
                if len(members) > 1:
                    into |= dict.fromkeys(members, Node(kind, name, place, len(members)))
    return network.merged(into), {into.get(node, node): place for node, place in column.items()}


def _parts(
    network: Network, nodes: list[Node], most: int, group_of: Mapping[str, str], doubtful: Container[Node]
) -> dict[tuple[str, str], list[Node]]:
    """By kind and name, the nodes that become one. Other has no name."""
    parts: dict[tuple[str, str], list[Node]] = defaultdict(list)
    for node in nodes:
        may_join = node.kind == "technology" and node not in doubtful
        parts[node.kind, group_of.get(node.name, node.name) if may_join else node.name].append(node)

    def importance(part: tuple[str, str]) -> tuple[bool, float]:
        return parts[part][0] in doubtful, sum(map(network.size, parts[part]))

    for kind, name in sorted(parts, key=importance):
        if len(parts) > most:
            parts[kind, ""] += parts.pop((kind, name))
    return parts

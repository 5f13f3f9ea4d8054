"""The order in which a symmetric system is eliminated: blocks, then chains, then a dense border.

In an energy model a block is the balances of one hour, a chain is the storage rows that join a year's hours, and the
border is the capacities. General sparse solvers do not find that shape. With it, nearly all work is dense products.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from esm_xl.data.numpy_types import Bools, Ints

_LARGEST_BLOCK = 400
"""Rows. Those of a larger one join the chain, which makes use of their zeros."""
_SIZES_PER_DOUBLING = 3
_NUMBERS_PER_BATCH = 250_000
"""So that a batch stays in the processor's cache."""
_SHARED_BORDER = 1.2
"""Unconnected parts share a section while its border stays within this factor of the widest one's."""
_SMALL_BORDER = 48
_OPERATIONS_PER_PIECE = 1e7
"""What could be done in the time that Python spends on a batch or a chain, however small."""


@dataclass(frozen=True)
class Batch:
    """Blocks that are eliminated at once. Each has a row in both tables, which -1 fills up."""

    own: Ints
    links: Ints
    """The block's neighbours in the chain."""


@dataclass(frozen=True)
class Section:
    """Blocks and a chain that meet the rest only in some unknowns of the border. Mostly, it is one year."""

    batches: list[Batch]
    chain: Ints
    """In an order that makes it a narrow band."""
    width: int
    """Of that band, below the diagonal."""
    border: Ints

    @property
    def operations(self) -> float:
        """Floating-point operations, for one factorisation."""
        reaches = [batch.own.shape[1] + batch.links.shape[1] + len(self.border) for batch in self.batches]
        of_blocks = sum(batch.own.size * reach**2 for batch, reach in zip(self.batches, reaches, strict=True))
        of_chain = len(self.chain) * (self.width + len(self.border)) ** 2
        pieces = len(self.batches) + bool(self.chain.size)
        return of_blocks + of_chain + pieces * _OPERATIONS_PER_PIECE


def find_sections(inner: sparse.csr_array, ties: sparse.csr_array, in_one_hour: Bools) -> list[Section]:
    """`inner` is the pattern without the border, and `ties` joins it to the border, whose unknowns come after."""
    if not len(in_one_hour):
        return []
    section_of, borders = _shared_borders(inner, ties)
    blocks, is_chain = _blocks(inner, in_one_hour)
    links = _entries_in(blocks @ inner, is_chain)
    chain_rows = np.flatnonzero(is_chain)
    chain, reach = _as_band(sparse.csr_array(inner + links.T @ links), chain_rows, section_of)

    section_of_block = section_of[blocks.indices[blocks.indptr[:-1]]]
    size_class = np.ceil(_SIZES_PER_DOUBLING * np.log2(np.diff(blocks.indptr)))
    sections = []
    for border, its_blocks, places in zip(
        borders, members(section_of_block, len(borders)), members(section_of[chain], len(borders)), strict=True
    ):
        alike = [its_blocks[size_class[its_blocks] == size] for size in np.unique(size_class[its_blocks])]
        batches = [batch for some in alike for batch in _batches(blocks, links, some, len(border))]
        sections.append(Section(batches, chain[places], int(reach[places].max(initial=1)), len(in_one_hour) + border))
    return sections


def members(group_of: Ints, count: int) -> list[Ints]:
    """The places of each group, from 0 on, ascending."""
    order = np.argsort(group_of, kind="stable")
    starts = np.searchsorted(group_of[order], np.arange(count + 1))
    return [order[start:end] for start, end in pairwise(starts)]


def _incidence(group_of: Ints, count: int, rows: Ints, width: int) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(rows)), (group_of, rows)), shape=(count, width))


def _entries_in(matrix: sparse.csr_array, columns: Bools) -> sparse.csr_array:
    kept = sparse.csr_array(matrix @ sparse.diags_array(columns.astype(float)))
    kept.eliminate_zeros()
    return kept


def _shared_borders(inner: sparse.csr_array, ties: sparse.csr_array) -> tuple[Ints, list[Ints]]:
    """The section of each row, and the border of each section."""
    count, part_of = csgraph.connected_components(inner, directed=False)
    part_ties = _incidence(part_of, count, np.arange(len(part_of)), len(part_of)) @ ties
    section_of_part, borders, widest = np.zeros(count, dtype=int), [set[int]()], 0
    for part in range(count):
        border = set(part_ties.indices[part_ties.indptr[part] : part_ties.indptr[part + 1]].tolist())
        widest = max(widest, len(border))
        if len(borders[-1] | border) > max(_SHARED_BORDER * widest, _SMALL_BORDER):
            borders.append(set())
            widest = len(border)
        borders[-1] |= border
        section_of_part[part] = len(borders) - 1
    return section_of_part[part_of], [np.array(sorted(border), dtype=int) for border in borders]


def _blocks(inner: sparse.csr_array, in_one_hour: Bools) -> tuple[sparse.csr_array, Bools]:
    """The rows of each block, and which rows are in none."""
    rows = np.flatnonzero(in_one_hour)
    count, block_of = csgraph.connected_components(inner[rows][:, rows], directed=False)
    blocks = _incidence(block_of, count, rows, len(in_one_hour))
    blocks = blocks[np.flatnonzero(np.diff(blocks.indptr) <= _LARGEST_BLOCK)]
    return blocks, blocks.sum(axis=0) == 0


def _as_band(pattern: sparse.csr_array, rows: Ints, section_of: Ints) -> tuple[Ints, Ints]:
    """These rows, section by section, and how far back each one's entries reach."""
    if not rows.size:
        return rows, rows
    rows = rows[csgraph.reverse_cuthill_mckee(pattern[rows][:, rows], symmetric_mode=True)]
    rows = rows[np.argsort(section_of[rows], kind="stable")]
    band = pattern[rows][:, rows]
    return rows, np.arange(len(rows)) - np.minimum.reduceat(band.indices, band.indptr[:-1])


def _batches(blocks: sparse.csr_array, links: sparse.csr_array, chosen: Ints, border_size: int) -> list[Batch]:
    own, its_links = _as_table(blocks, chosen), _as_table(links, chosen)
    numbers = own.size * (own.shape[1] + its_links.shape[1] + border_size)
    count = min(len(chosen), -(-numbers // _NUMBERS_PER_BATCH))
    return list(map(Batch, np.array_split(own, count), np.array_split(its_links, count)))


def _as_table(matrix: sparse.csr_array, rows: Ints) -> Ints:
    """The columns of the entries in each of these rows, filled up with -1."""
    starts, ends = matrix.indptr[rows, None], matrix.indptr[rows + 1, None]
    places = starts + np.arange((ends - starts).max())
    table = np.full(places.shape, -1)
    table[places < ends] = matrix.indices[places[places < ends]]
    return table

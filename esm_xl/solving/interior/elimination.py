"""Factors and solves a symmetric system, in the order of its layout. Without the border it is positive definite."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.solving.interior.blocks import Blocks
from esm_xl.solving.interior.chains import Chain, ChainFactor
from esm_xl.solving.interior.corner import factor_corner
from esm_xl.solving.interior.entries import Entries
from esm_xl.solving.interior.layout import Section, members


class Elimination:
    def __init__(self, sections: list[Section], rows: Ints, columns: Ints, counts: tuple[int, int, int]) -> None:
        """`rows` and `columns` are the places of the entries in one triangle, each once.

        `counts` are those of the unknowns: short rows, long rows and capacities.
        """
        self._inner_size, self._long_rows, _ = counts
        self._sections, self._size = sections, (size := sum(counts))
        batches = [(batch, section) for section in sections for batch in section.batches]
        stages = [batch.own for batch, _ in batches] + [section.chain for section in sections]
        # One more place, which the filler -1 stands for.
        stage_of, place_in_chain = np.full(size + 1, len(stages)), np.full(size + 1, -1)
        for stage, unknowns in enumerate(stages):
            stage_of[unknowns] = stage
        for section in sections:
            place_in_chain[section.chain] = np.arange(len(section.chain))

        # An entry belongs to the row that goes first. Within a block, that of the lower triangle.
        stays = np.where(stage_of[rows] == stage_of[columns], rows >= columns, stage_of[rows] < stage_of[columns])
        entries = Entries(np.where(stays, rows, columns), np.where(stays, columns, rows), np.arange(len(rows)))
        of_stage = (entries[some] for some in members(stage_of[entries.rows], len(stages) + 1))
        self._blocks = [[Blocks(batch, one.border, next(of_stage)) for batch in one.batches] for one in sections]
        self._chains = [Chain(section, next(of_stage), place_in_chain) for section in sections]
        self._corner = next(of_stage)

        leaving = entries[(stage_of[entries.rows] < len(batches)) & (stage_of[entries.columns] >= len(batches))]
        self._leaving = sparse.csr_array((leaving.sources + 1, (leaving.rows, leaving.columns)), (size + 1, size + 1))
        self._leaving_sources = self._leaving.data - 1

    def factor(self, values: Floats, threads: Executor) -> Callable[[Floats], Floats]:
        """Sums are taken in a fixed order, so the threads have no effect on the result."""
        under_way = [[threads.submit(blocks.eliminate, values) for blocks in section] for section in self._blocks]
        first, border_size = self._inner_size, self._size - self._inner_size
        corner = np.zeros((border_size, border_size))
        rows, columns = self._corner.rows - first, self._corner.columns - first
        corner[rows, columns] = corner[columns, rows] = values[self._corner.sources]
        blocks, chains, through_chains = [], [], []
        for section, chain in zip(self._sections, self._chains, strict=True):
            batches = [batch.result() for batch in under_way.pop(0)]
            blocks += [(batch.own, done.inverse_factors) for batch, done in zip(section.batches, batches, strict=True)]
            in_corner = np.ix_(section.border - first, section.border - first)
            corner[in_corner] -= sum(batch.in_border for batch in batches)
            if section.chain.size:
                factor = chain.factor(values, batches)
                chains.append((section, factor))
                through_chains.append((in_corner, threads.submit(np.matmul, factor.ties.T, factor.ties)))
        for in_corner, coupling in through_chains:
            corner[in_corner] -= coupling.result()
        pattern = self._leaving
        leaving = sparse.csr_array((values[self._leaving_sources], pattern.indices, pattern.indptr), pattern.shape)
        solve_corner = factor_corner(corner, self._long_rows)
        return _Factors(blocks, leaving, chains, slice(first, self._size), solve_corner).solve


@dataclass(frozen=True)
class _Factors:
    blocks: list[tuple[Ints, Floats]]
    leaving: sparse.csr_array
    """The entries from blocks to chains and border."""
    chains: list[tuple[Section, ChainFactor]]
    border: slice
    solve_corner: Callable[[Floats], Floats]

    def solve(self, side: Floats) -> Floats:
        side = np.append(side, 0.0)
        x = side - self._solve_blocks(side, np.zeros(len(side))) @ self.leaving
        halfway = [factor.forward(x[section.chain]) for section, factor in self.chains]
        for (section, factor), part in zip(self.chains, halfway, strict=True):
            x[section.border] -= part @ factor.ties
        x[self.border] = self.solve_corner(x[self.border])
        for (section, factor), part in zip(self.chains, halfway, strict=True):
            x[section.chain] = factor.backward(part - factor.ties @ x[section.border])
        return self._solve_blocks(side - self.leaving @ x, x)[:-1]

    def _solve_blocks(self, side: Floats, solution: Floats) -> Floats:
        for own, inverse_factors in self.blocks:
            solution[own] = ((inverse_factors @ side[own, None]).mT @ inverse_factors)[:, 0]
        return solution

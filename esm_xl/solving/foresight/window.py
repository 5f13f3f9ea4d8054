"""The LP of a few planning years, after the earlier ones have been decided.

It has the columns and rows of the whole model, so every rule and every way of solving applies as it is. Outside the
window, columns are held and rows are empty. What earlier years did is part of the bounds of the rows that are left.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse

from esm_xl.data.field import Layer, entries
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Bools, Floats
from esm_xl.data.program import Program
from esm_xl.model import Block, Linear, Model, Steps, build_model
from esm_xl.solving.foresight.horizon_limits import HorizonRows, spans_horizon

_SPAN = "YearlyDifferenceMultiplier"
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Window:
    whole: Model
    first: int
    """The place of its first planning year."""
    decided: Floats
    """A point of the whole model: the plan of the years before, and 0 from there on."""
    overruns: Mapping[str, Array] = field(default_factory=dict)
    """By the name of its rows, how far it may miss its share of each limit over the horizon."""

    def __str__(self) -> str:
        first, *others = self.whole.inputs.members_where("year", self.seen)
        return f"{first} to {others[-1]}" if others else str(first)

    @property
    def seen(self) -> Array:
        """By year, as are the next two."""
        return ~self.earlier & (self._place < self.first + self.whole.inputs.settings["Foresight"])

    @property
    def earlier(self) -> Array:
        return self._place < self.first

    @property
    def kept(self) -> Array:
        """The last window has nothing more to learn, so all of it is kept."""
        return self.seen if self.is_last else self._place == self.first

    @property
    def is_last(self) -> bool:
        return bool((self.earlier | self.seen).all())

    @property
    def share(self) -> float:
        """Of the calendar years that are still to be planned."""
        span = self.whole.inputs[_SPAN]
        return 1.0 if self.is_last else float((span * self.seen).sum() / (span * ~self.earlier).sum())

    def build(
        self, inputs: Inputs, steps: Steps | None = None, relaxable: bool = False, headroom: float | None = None
    ) -> Model:
        """As `build_model`. When `relaxable`, a share that may be missed is no limit."""
        as_seen = build_model(self._as_seen(inputs), steps, relaxable, headroom or self.whole.headroom)
        model = replace(as_seen, inputs=inputs)
        program = self._narrowed(model)
        if relaxable and not self.is_last:
            program = _with_only(program, ~HorizonRows.of(model).may_wait(model))
        return replace(model, program=program)

    def moved_on(self, model: Model, x: Floats) -> "Window":
        """The next window. `x` is a point of this one's hourly `model`."""
        kept = in_years(model.columns, len(x), self.kept)
        return Window(self.whole, self.first + int(self.kept.sum()), np.where(kept, x, self.decided))

    def ease(self, model: Model, row_low: Floats) -> None:
        """Lowers the bounds of a model's rows by the overruns."""
        for block in model.rows:
            if block.name in self.overruns:
                block.put(row_low, block.pick(row_low) - self.overruns[block.name])

    @property
    def _place(self) -> Array:
        return Array.numbering(self.whole.inputs.axes("year"))

    def _as_seen(self, inputs: Inputs) -> Inputs:
        """Later years count for nothing, and the horizon ends with the calendar years of the window's last."""
        if self.is_last:
            return inputs
        later = (~self.earlier & ~self.seen).nonzero()
        spans = inputs.fields[_SPAN].under(Layer(later, entries(np.zeros(len(later)))))
        end = (inputs.years + inputs[_SPAN]).at({"year": int(later["year"][0]) - 1})
        return replace(inputs, fields={**inputs.fields, _SPAN: spans}, window_end=float(end))

    def _narrowed(self, model: Model) -> Program:
        program, horizon = model.program, HorizonRows.of(model)
        height, width = program.matrix.shape
        decided = self._decided_in(model)
        outside = in_years(model.columns, width, ~self.seen)

        row_low = horizon.due(_left_after(program, decided), self.share)
        self.ease(model, row_low)
        costs = sum(((term.amount * (term.discount * self.seen)).sum() for term in model.costs), Linear.of(0))
        standing = np.where(program.investment, decided, 0)
        narrowed = replace(
            program,
            matrix=program.matrix @ sparse.diags_array(~outside * 1.0),
            row_low=row_low,
            row_high=np.where(program.equalities, row_low, np.inf),
            cost=costs.widened(width).toarray().ravel() * ~outside,
            offset=float(costs.value(decided)),
            low=np.where(outside, standing, program.low),
            high=np.where(outside, standing, program.high),
            integer=program.integer & ~outside,
        )
        return _with_only(narrowed, horizon.spanning | in_years(model.rows, height, self.seen))

    def _decided_in(self, model: Model) -> Floats:
        """As a point of a model that may have merged hours, or the columns for explaining."""
        sources = {block.name: block for block in self.whole.columns}
        x = np.zeros(len(model.program.cost))
        for block in model.columns:
            if block.name in sources and block.listed.size:
                values = sources[block.name].pick(self.decided)
                block.put(x, model.steps.mean(values) if block.hourly else values)
        return x


def in_years(blocks: Iterable[Block], count: int, years: Array) -> Bools:
    """Which of `count` columns or rows belong to these years. A row that spans the horizon belongs to none."""
    found = np.zeros(count, dtype=bool)
    for block in blocks:
        if not spans_horizon(block):
            block.put(found, years)
    return found


def _left_after(program: Program, decided: Floats) -> Floats:
    """Each row's bound, less what is decided. A limit that was used up exactly is not broken by rounding."""
    left = program.row_low - program.matrix @ decided
    size_of_terms = abs(program.matrix) @ np.abs(decided)
    return np.where(np.abs(left) <= _ROUNDING * size_of_terms, 0.0, left)


def _with_only(program: Program, rows: Bools) -> Program:
    """The other rows become 0 ≥ 0."""
    matrix = sparse.csr_array(sparse.diags_array(rows * 1.0) @ program.matrix)
    matrix.eliminate_zeros()
    matrix.sort_indices()
    row_low, row_high = np.where(rows, program.row_low, 0.0), np.where(rows, program.row_high, np.inf)
    return replace(program, matrix=matrix, row_low=row_low, row_high=row_high)

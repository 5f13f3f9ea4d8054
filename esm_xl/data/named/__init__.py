"""Arrays whose axes have names: `output.sum("region")`, and operands that line up by name.

xarray has this for dense arrays only. Here one axis may also list the few combinations that exist among several
indices, such as the outputs among all technologies and fuels, and it still lines up with each of those indices.
"""

from esm_xl.data.named.array import Array
from esm_xl.data.named.axis import Axes, AxesDoNotFit, Axis, Position, indices_in, joined, shape_of

__all__ = ["Array", "Axes", "AxesDoNotFit", "Axis", "Position", "indices_in", "joined", "shape_of"]

"""NumPy's element-wise functions, which work on an Array as they are, with the types that they then have."""

from collections.abc import Callable
from typing import cast

import numpy as np

from esm_xl.data.named.array import Array

_OfOne = Callable[[Array], Array]
_OfTwo = Callable[[Array | float, Array | float], Array]

exp = cast(_OfOne, np.exp)
expm1 = cast(_OfOne, np.expm1)
isfinite = cast(_OfOne, np.isfinite)
isinf = cast(_OfOne, np.isinf)
isnan = cast(_OfOne, np.isnan)
log = cast(_OfOne, np.log)
log1p = cast(_OfOne, np.log1p)
log10 = cast(_OfOne, np.log10)
sqrt = cast(_OfOne, np.sqrt)
maximum = cast(_OfTwo, np.maximum)
minimum = cast(_OfTwo, np.minimum)

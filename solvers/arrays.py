"""Names for the array types that the solvers pass around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Indices = NDArray[np.int64]
SmallIndices = NDArray[np.int32]
Flags = NDArray[np.bool_]

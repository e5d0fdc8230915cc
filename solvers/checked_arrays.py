"""The arrays that a problem is given. Each check raises ValueError."""

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats


def checked_amounts(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    array = np.require(values, np.float64, ["C_CONTIGUOUS", "WRITEABLE"])
    if array.shape != shape:
        raise ValueError(f"{name} has shape {array.shape}, but must have shape {shape}")
    if not (np.isfinite(array) & (array >= 0)).all():
        raise ValueError(f"{name} must be finite and not negative")
    return array


def checked_lengths(name: str, values: ArrayLike, size: int) -> Floats:
    array = checked_amounts(name, values, (size, size))
    if array.diagonal().any():
        raise ValueError(f"the {name} from a node to itself must be 0")
    return array


def checked_capacities(capacity: ArrayLike, size: int) -> Floats | None:
    array = np.array(capacity, np.float64)
    checked_amounts("capacity", np.where(array == np.inf, 0, array), (size,))
    return array if np.isfinite(array).any() else None

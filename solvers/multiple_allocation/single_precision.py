"""Costs in single precision, rounded down so far that the sum of two is still not too high."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Singles
from solvers.kernel import hot_kernel

# Rows are padded to a multiple of this, which is what a vectorised loop takes in one turn.
LANES = 32
# Conversion and addition each round up by at most 2⁻²⁴, within this range.
_DOWN, _SMALLEST, _LARGEST = 1 - 2.0**-22, 1e-30, 1e30


class SinglePrecision(NamedTuple):
    """`transfer[0, k, m]` is from hub k to m, and `transfer[1, k, m]` back, both in `unit`s."""

    transfer: Singles
    unit: float

    @classmethod
    def of(cls, transfer: Floats, unit: float) -> "SinglePrecision":
        count = len(transfer)
        scaled = np.minimum(transfer * (_DOWN / unit), _LARGEST)
        scaled[scaled < _SMALLEST] = 0
        table = np.zeros((2, count, -(-count // LANES) * LANES), np.float32)
        table[0, :, :count], table[1, :, :count] = scaled, scaled.T
        return cls(table, unit)


@hot_kernel
def rounded_down(cost: float, unit: float) -> np.float32:
    scaled = min(cost * (_DOWN / unit), _LARGEST)
    return np.float32(scaled if scaled >= _SMALLEST else 0.0)

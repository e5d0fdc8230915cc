"""Confidence limits of a mean."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats

# More degrees of freedom would narrow the limits by a thousandth.
_MOST_FREEDOM = 1000


class Mean(NamedTuple):
    """The true mean is within `margin`, which is None for a single value."""

    value: float
    margin: float | None


def mean_of(values: Floats, confidence: float) -> Mean:
    """Student's interval. It covers too seldom where costs are skewed, so it is widened by the
    first term of the Edgeworth series."""
    count, mean = len(values), float(values.mean())
    if count < 2:
        return Mean(mean, None)
    spread = float(values.std(ddof=1))
    skew = abs(float(np.mean(((values - mean) / spread) ** 3))) if spread else 0.0
    quantile = student_quantile(confidence, min(count - 1, _MOST_FREEDOM))
    quantile += skew * (2 * quantile**2 + 1) / (6 * math.sqrt(count))
    return Mean(mean, quantile * spread / math.sqrt(count))


@lru_cache
def student_quantile(confidence: float, freedom: int) -> float:
    """The t with P(|T| ≤ t) = confidence.

    >>> [round(student_quantile(0.95, freedom), 3) for freedom in (1, 2, 5, 30)]
    [12.706, 4.303, 2.571, 2.042]
    """
    low, high = 0.0, math.pi / 2
    for _ in range(52):
        middle = (low + high) / 2
        low, high = (middle, high) if _within(middle, freedom) < confidence else (low, middle)
    return math.sqrt(freedom) * math.tan(high)


def _within(angle: float, freedom: int) -> float:
    """P(|T| ≤ √freedom · tan angle), which is a finite series for whole degrees of freedom."""
    cosine, is_odd = math.cos(angle), freedom % 2
    steps = np.arange(1 + is_odd, freedom - 2, 2)
    series = 1 + float(np.cumprod(cosine**2 * steps / (steps + 1)).sum())
    if not is_odd:
        return math.sin(angle) * series
    return (angle + (freedom > 1) * math.sin(angle) * cosine * series) * 2 / math.pi

"""The worst case under both budgets. It is NP-hard, but few choices are ever in doubt."""

from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np

from solvers.arrays import Flags, Floats, Indices
from solvers.linear_programme import add_entries, new_programme, optimise_integers

# The worst case is proved to this share of the cost, which is scaled to this size for HiGHS.
_GAP, _COST_SIZE = 1e-10, 1e6


class Gains(NamedTuple):
    """What the cost gains when a pair rises, or a link, and beyond that when both of a term do."""

    of_pair: Floats
    of_link: Floats
    pair: Indices
    link: Indices
    of_both: Floats


class _Choice:
    """The entries of one matrix that have `risen`, and those still `in_doubt`."""

    def __init__(self, gain: Floats, entry_of_term: Indices, budget: int) -> None:
        self.risen, self.in_doubt = np.zeros(len(gain), bool), np.ones(len(gain), bool)
        self._gain, self._entry, self._budget = gain, entry_of_term, budget

    @property
    def left(self) -> int:
        return self._budget - int(self.risen.sum())

    def gain_with(self, terms: Floats) -> Floats:
        return self._gain + np.bincount(self._entry, terms, len(self._gain))

    def terms_of(self, entries: Flags) -> Flags:
        return entries[self._entry]

    def decide(self, other: "_Choice", of_both: Floats) -> bool:
        """Settle what ranks within the budget, or outside it, whatever else rises. True if any."""
        entries, left = np.flatnonzero(self.in_doubt), self.left
        least = self.gain_with(of_both * other.terms_of(other.risen))[entries]
        most = self.gain_with(of_both * other.terms_of(other.risen | other.in_doubt))[entries]
        if left == 0 or np.count_nonzero(most) <= left:
            rises, stays = (most > 0) & (left > 0), np.ones(len(entries), bool)
        else:
            rises = least > np.sort(most)[-left - 1]
            stays = (most == 0) | (most < np.sort(least)[-left])
        self.risen[entries[rises]] = True
        self.in_doubt[entries[rises | stays]] = False
        return bool((rises | stays).any())


def best_joint_rise(
    gains: Gains, budgets: tuple[int, int], cost: float, check_stop: Callable[[], None]
) -> Flags:
    """The links that rise in a worst case. `cost` is that of some bad case, for scale."""
    pairs = _Choice(gains.of_pair, gains.pair, budgets[0])
    links = _Choice(gains.of_link, gains.link, budgets[1])
    while pairs.decide(links, gains.of_both) | links.decide(pairs, gains.of_both):
        check_stop()
    if links.in_doubt.any():
        programme = _programme(gains, pairs, links, cost)
        chosen = optimise_integers(programme, _GAP * _COST_SIZE, check_stop)
        links.risen[links.in_doubt] = chosen[: links.in_doubt.sum()] > 0.5
    return links.risen


def _programme(gains: Gains, pairs: _Choice, links: _Choice, cost: float) -> highspy.Highs:
    """A column for each link, pair and term in doubt. A term counts only as far as both rise.

    With the links whole, the pairs come out whole by themselves.
    """
    size = len(gains.of_pair)
    in_doubt = pairs.terms_of(pairs.in_doubt) & links.terms_of(links.in_doubt) & (gains.of_both > 0)
    terms, term = np.unique((gains.pair * size + gains.link)[in_doubt], return_inverse=True)
    gain = np.concatenate(
        [
            links.gain_with(gains.of_both * pairs.terms_of(pairs.risen))[links.in_doubt],
            pairs.gain_with(gains.of_both * links.terms_of(links.risen))[pairs.in_doubt],
            np.bincount(term, gains.of_both[in_doubt]),
        ],
        dtype=float,
    )
    columns, link_count = np.arange(len(gain), dtype=np.int32), int(links.in_doubt.sum())
    choices = len(gain) - len(terms)
    programme = new_programme(tolerance=1e-9)
    programme.addVars(len(gain), np.zeros(len(gain)), np.ones(len(gain)))
    programme.changeColsCost(
        len(gain), columns, -gain * (_COST_SIZE / (max(cost, gain.max()) or 1))
    )
    programme.changeColsIntegrality(link_count, columns[:link_count], np.ones(link_count, np.uint8))
    budgets = np.array([links.left, pairs.left], float)
    is_pair = np.arange(choices) >= link_count
    add_entries(programme, -budgets, is_pair.astype(int), np.arange(choices), -np.ones(choices))
    link_column = links.in_doubt.cumsum()[terms % size] - 1
    pair_column = pairs.in_doubt.cumsum()[terms // size] - 1 + link_count
    for column in (link_column, pair_column):
        add_entries(
            programme,
            np.zeros(len(terms)),
            np.tile(np.arange(len(terms)), 2),
            np.append(column, columns[choices:]),
            np.repeat([1.0, -1.0], len(terms)),
        )
    return programme

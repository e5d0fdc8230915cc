"""Choosing the demands and links whose rise adds most to the cost of given routes.

With one budget that is a sort. With both, a demand and a link on its route add more together than
apart, and the choice is NP-hard.
"""

import time
from typing import NamedTuple

import numpy as np

from app.planning.results.check.programme import maximise
from solvers.arrays import Flags, Floats, Indices

# Every stored network is checked, so the proof for both budgets cannot take as long as it likes.
_MOST_SECONDS = 1.0


class Side(NamedTuple):
    """The demands, or the links: what each adds `alone`, and which one is in each joint term."""

    alone: Floats
    member: Indices
    budget: int


class Rises(NamedTuple):
    """Term t adds `together[t]` where both `pairs.member[t]` and `links.member[t]` rise."""

    pairs: Side
    links: Side
    together: Floats

    def added_by(self, pairs: Flags, links: Flags) -> float:
        return float(self.pair_gains(links)[pairs].sum() + self.links.alone[links].sum())

    def pair_gains(self, links: Flags) -> Floats:
        """What each demand would add, if these links rose."""
        joint = self.together * links[self.links.member]
        return self.pairs.alone + np.bincount(self.pairs.member, joint, len(self.pairs.alone))

    def link_gains(self, pairs: Flags) -> Floats:
        return Rises(self.links, self.pairs, self.together).pair_gains(pairs)


def largest(gains: Floats, count: int) -> Flags:
    chosen = np.zeros(len(gains), bool)
    chosen[np.argsort(-gains)[:count]] = True
    return chosen


def most_found(rises: Rises, pairs: Flags, links: Flags) -> float:
    """What some allowed choice adds: the most that any does, unless the time ran out.

    The given choice is improved on either side alone, which is exact with one budget.
    """
    choices = [links, largest(rises.link_gains(pairs), rises.links.budget)]
    if rises.pairs.budget and rises.links.budget:
        choices.append(_worst_links(rises, time.monotonic() + _MOST_SECONDS))
    return max(
        rises.added_by(largest(rises.pair_gains(chosen), rises.pairs.budget), chosen)
        for chosen in choices
    )


class _Decided(NamedTuple):
    """Some worst case holds all of `surely`, and nothing outside `possibly`."""

    surely: Flags
    possibly: Flags

    @property
    def open(self) -> Flags:
        return self.possibly & ~self.surely


def _worst_links(rises: Rises, deadline: float) -> Flags:
    size = len(rises.pairs.alone)
    pairs = links = _Decided(np.zeros(size, bool), np.ones(size, bool))
    undecided = None
    while undecided != (undecided := pairs.open.sum() + links.open.sum()):
        pairs = _narrowed(pairs, *map(rises.pair_gains, links), budget=rises.pairs.budget)
        links = _narrowed(links, *map(rises.link_gains, pairs), budget=rises.links.budget)
        if time.monotonic() > deadline:
            return links.surely
    chosen = links.surely.copy()
    if links.open.any():
        chosen[links.open] = _best_open_links(rises, pairs, links, deadline)
    return chosen


def _narrowed(decided: _Decided, least: Floats, most: Floats, *, budget: int) -> _Decided:
    """Each entry adds from `least` to `most`, whatever is still chosen on the other side.

    With k places left, one is out if k others surely add more, and in if fewer than k others can
    add as much.
    """
    surely, is_open = decided.surely, decided.open & (most > 0)
    places = budget - int(surely.sum())
    if places <= 0:
        return _Decided(surely, surely)
    if places >= is_open.sum():
        return _Decided(surely | is_open, surely | is_open)
    to_enter, to_be_safe = np.sort(least[is_open])[-places], np.sort(most[is_open])[-places - 1]
    return _Decided(surely | is_open & (least > to_be_safe), surely | is_open & (most >= to_enter))


def _best_open_links(rises: Rises, pairs: _Decided, links: _Decided, deadline: float) -> Flags:
    """The columns are the open links, the open demands and the terms that join two of them.

    A term is at most each of its two. Once the links are whole, so are the best demands.
    """
    terms = np.flatnonzero(links.open[rises.links.member] & pairs.open[rises.pairs.member])
    link_gains = rises.link_gains(pairs.surely)[links.open]
    pair_gains = rises.pair_gains(links.surely)[pairs.open]
    gain = np.concatenate([link_gains, pair_gains, rises.together[terms]])
    link_count, chosen_count = len(link_gains), len(link_gains) + len(pair_gains)
    link_column = np.cumsum(links.open)[rises.links.member[terms]] - 1
    pair_column = np.cumsum(pairs.open)[rises.pairs.member[terms]] - 1 + link_count
    term_column, term_rows = chosen_count + np.arange(len(terms)), 2 + np.arange(2 * len(terms))
    budget_rows = np.repeat([0, 1], [link_count, len(pair_gains)])
    places = [rises.links.budget - links.surely.sum(), rises.pairs.budget - pairs.surely.sum()]
    found = maximise(
        gain / (gain.max() or 1),
        np.concatenate([budget_rows, term_rows, term_rows]),
        np.concatenate(
            [np.arange(chosen_count), term_column, term_column, link_column, pair_column]
        ),
        np.repeat([1.0, -1.0], [chosen_count + len(term_rows), len(term_rows)]),
        np.concatenate([places, np.zeros(len(term_rows))]),
        binaries=link_count,
        seconds=max(0.0, deadline - time.monotonic()),
    )
    # The largest values keep to the budget even if the solver was cut short between solutions.
    return largest(found.values[:link_count], places[0])

import pytest

from solvers.search import local_search, monitor, strategy, tree
from solvers.trunk_trips.annealing import Annealing


@pytest.fixture
def report_every_bound(monkeypatch):
    monkeypatch.setattr(monitor, "_SECONDS_BETWEEN_BOUND_REPORTS", 0)
    monkeypatch.setattr(monitor, "_PAUSE_PER_SECOND_OF_REPORTING", 0)


@pytest.fixture
def without_heuristics(monkeypatch):
    """Heuristics solve small networks outright, and would hide a bound that cuts off too much."""
    monkeypatch.setattr(local_search.LocalSearch, "descend", lambda *_: None)
    monkeypatch.setattr(Annealing, "improve", lambda *_: None)
    monkeypatch.setattr(tree.Search, "_most_open", lambda *_: None)
    monkeypatch.setattr(strategy, "_STALL_ROUNDS", 2)
    monkeypatch.setattr(strategy, "_PROBING_STALL_ROUNDS", 2)
    monkeypatch.setattr(tree, "_FEW_SETS", 2)

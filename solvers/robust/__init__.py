"""Multiple allocation against the worst case: hose and budgets."""

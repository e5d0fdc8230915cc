"""Compact formulations, solved by OR-Tools."""

"""Benchmarks on public data. They are not part of the installed package."""

"""Formats that are more than a grid of cells, or that need turning into one."""

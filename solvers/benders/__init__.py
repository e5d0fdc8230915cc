"""The Benders decompositions of five papers, as a baseline for the search."""

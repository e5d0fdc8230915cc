"""Multiple allocation: each pair of nodes takes its own routes."""

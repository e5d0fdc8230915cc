"""Stage 2: what the name of a file, a sheet or a column says that it holds."""

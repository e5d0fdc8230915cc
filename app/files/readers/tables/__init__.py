"""Stage 3: from a grid to a table with a layout and a role."""

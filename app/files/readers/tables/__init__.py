"""From a grid of cells to the tables in it, without their titles and totals."""

"""Stage 4: from tables to nodes, pairs and scenarios."""

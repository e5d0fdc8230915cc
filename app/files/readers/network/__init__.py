"""Carrying out a proposal: from its tables to nodes, pairs and scenarios."""

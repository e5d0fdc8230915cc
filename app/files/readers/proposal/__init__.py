"""Proposing a reading: which table and column serves for what, and on what evidence."""

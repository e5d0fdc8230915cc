"""Connections, tables and their upkeep."""

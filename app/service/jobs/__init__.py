"""Requests that wait, run and end."""

"""Requests that are ready to run."""

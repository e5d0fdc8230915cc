"""Telling other systems that a job or a study has ended."""

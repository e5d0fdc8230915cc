"""Stored studies, and the rounds of jobs that answer them."""

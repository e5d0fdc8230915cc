"""Studies: a base request and a question, answered by a family of jobs."""

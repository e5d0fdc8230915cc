"""What is stored, and the life of jobs and studies. It knows nothing of HTTP."""

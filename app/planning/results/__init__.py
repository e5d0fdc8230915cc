"""Solutions as users get them, and their independent check."""

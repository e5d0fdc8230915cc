"""Users' files, in and out. It knows nothing of HTTP or SQL."""

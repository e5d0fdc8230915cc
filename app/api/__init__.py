"""The HTTP API: every route, who may call it, and the page."""

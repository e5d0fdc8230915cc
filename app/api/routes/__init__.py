"""The routes, in a file for each resource."""

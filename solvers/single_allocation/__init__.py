"""Single allocation: each node sends and receives through one hub."""

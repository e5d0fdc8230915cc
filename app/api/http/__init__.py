"""What all routes share: bodies, problem documents, downloads and event streams."""

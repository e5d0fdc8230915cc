"""The branch and bound on hubs that every model shares."""

"""The web application that holds the routes."""

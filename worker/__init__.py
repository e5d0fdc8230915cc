"""Takes jobs from the database and runs each in a solver process."""

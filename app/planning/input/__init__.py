"""Reading what users send, and saying what is wrong with it."""

"""Processes for long work. In a thread it would hold the interpreter, and with it every other
call, and could be neither stopped nor held to a cap."""

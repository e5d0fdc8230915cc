"""Single allocation where the links between hubs are paid for in whole trips."""

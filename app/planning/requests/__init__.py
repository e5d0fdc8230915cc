"""What to solve on a network, and how."""

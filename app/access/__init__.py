"""Who may call, what they see, and how much they may ask."""

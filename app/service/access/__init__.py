"""API keys, and the caller that each stands for."""

"""Results, studies and the template as files."""

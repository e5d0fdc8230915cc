"""What names, headers and values say that a table or a column holds."""

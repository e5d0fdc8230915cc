"""SVG and spreadsheets, for the exports and the charts."""

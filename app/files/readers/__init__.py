"""From the files that planners and researchers have to an instance."""

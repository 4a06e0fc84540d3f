"""Writing a dialect's comments and declarations, for the tools that generate code."""

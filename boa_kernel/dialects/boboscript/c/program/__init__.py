"""What every part of the writer must agree on: names, types, and who calls whom."""

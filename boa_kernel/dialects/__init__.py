"""The languages. Each has one folder, and none imports another."""

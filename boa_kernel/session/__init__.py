"""A notebook's state, and running cells against it."""

"""The typed intermediate representation that every dialect lowers to."""

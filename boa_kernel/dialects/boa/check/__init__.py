"""Resolves the names in a Boa cell and checks its types, which gives a typed tree."""

"""The checker's first phase: finds each name's type, signature or members, without reading code."""

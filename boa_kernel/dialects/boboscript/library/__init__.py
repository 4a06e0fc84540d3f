"""The standard library, which is Boboscript source, and the few primitives that it needs."""

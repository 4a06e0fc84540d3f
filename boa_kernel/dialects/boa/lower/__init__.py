"""Translates Boa's typed tree to IR. It reports no error, but emits run-time checks."""

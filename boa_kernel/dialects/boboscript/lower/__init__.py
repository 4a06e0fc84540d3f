"""Translates Boboscript's typed tree to IR. Nothing here can find an error."""

"""A package, so that the browser's fixtures can end when its tests do."""

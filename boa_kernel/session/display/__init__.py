"""Rich outputs. Each has a plain-text form, and treats the user's text as text."""

Bundle = dict[str, str]
"""By MIME type."""

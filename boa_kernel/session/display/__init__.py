"""Rich outputs. Each has a plain-text form, and treats the user's text as text."""

from boa_kernel.session.result import Bundle

__all__ = ["Bundle"]

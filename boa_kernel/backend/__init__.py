"""Back ends compile and run IR. Dialects see only `protocol`."""

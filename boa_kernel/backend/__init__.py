"""Back ends compile and run IR. Dialects use only `protocol` and `library`."""

"""Sources, spans and diagnostics: what every other layer uses to talk about a program."""

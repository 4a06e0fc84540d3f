"""The checker's second phase: turns functions, statements and expressions into typed nodes."""

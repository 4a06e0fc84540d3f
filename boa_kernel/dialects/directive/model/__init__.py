"""What a running program consists of: its values, scopes and directives."""

"""The `boa-kernel` command."""

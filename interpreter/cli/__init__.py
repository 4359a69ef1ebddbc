"""The `interpret` command."""

"""The `seasonmemory` command."""

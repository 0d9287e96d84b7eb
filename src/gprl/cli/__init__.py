"""The `gprl` command: one module for each subcommand."""

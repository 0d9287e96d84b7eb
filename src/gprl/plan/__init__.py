"""What the workflow is to do, worked out from the config before any job starts."""

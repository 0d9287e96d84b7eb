"""Downloads from FDSN event services, in time windows that are checked and kept."""

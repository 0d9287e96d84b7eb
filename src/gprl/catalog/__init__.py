"""Stage 1: earthquake catalogs, from the package, a file or an event service."""

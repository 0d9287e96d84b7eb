"""Catalog files: each format is cut into cells, and one path turns cells into events."""

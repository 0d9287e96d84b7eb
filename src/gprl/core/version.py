"""The package's version, which every stored file and page records."""

__version__ = "0.1.0"

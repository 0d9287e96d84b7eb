"""The error that the public functions raise for bad input."""

from gprl.core.errors import InputError

__all__ = ["InputError"]

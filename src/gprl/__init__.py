"""The Glass-Box Physics Rule Learner for earthquakes (I. H. Cho, arXiv 2107.12915)."""

__version__ = "0.1.0"

__all__ = ["load_catalog", "load_rule", "predict", "train"]


def __getattr__(name: str) -> object:
    # On demand, so that a dry run and `gprl --help` do not wait for pandas and Numba.
    if name in __all__:
        from gprl import api

        return getattr(api, name)
    raise AttributeError(f"module 'gprl' has no attribute {name!r}")

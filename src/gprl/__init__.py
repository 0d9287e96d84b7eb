"""The Glass-Box Physics Rule Learner for earthquakes (I. H. Cho, arXiv 2107.12915)."""

__version__ = "0.1.0"

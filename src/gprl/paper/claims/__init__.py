"""The paper's checkable claims, each measured and judged by a stated criterion."""

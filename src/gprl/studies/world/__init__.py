"""The world test: rules trained in 1990 and 1991, tested on every later large earthquake."""

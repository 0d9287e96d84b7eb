"""The rule and its cost again, compiled, in float32, for millions of organisms.

`gprl.rule` is the definition, and tests hold this to it. `scorer` is the way in.
"""

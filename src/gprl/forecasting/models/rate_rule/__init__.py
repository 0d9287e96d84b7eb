"""The rate rule: a readable formula that turns sums over past events into a rate of events.

`formula` defines it. `pooling` learns it from several regions at once (the *pooled* rule), and
`fit` adapts a few numbers (the *shifts*) to the region at hand.
"""

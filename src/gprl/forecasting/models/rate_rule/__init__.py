"""The rate rule: a readable formula that turns sums over past events into a rate of events.

`formula` defines it. `pooling` learns it from several regions at once (the *pooled* rule), and
`fit` adapts a few numbers (the *shifts*) to the region at hand.

No output of ETAS enters. The form was chosen on the seven development regions before 2010, and no
later month had a say. A forecast that starts earlier in one of them uses links learned without that
region, which have still seen the years to 2009 elsewhere.
"""

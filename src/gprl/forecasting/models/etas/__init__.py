"""The epidemic-type aftershock sequence (ETAS) model in space and time (Ogata 1998).

Earthquakes come from a steady background, and every earthquake triggers more. The rate at place x
and time t is

    rate(x, t) = background(x) + sum over earlier events i of trigger(M_i, t - t_i, |x - x_i|),

where `laws.Laws` gives the trigger. `fit` finds the laws and the background, `model` forecasts
the mean, and `cascade` simulates.
"""

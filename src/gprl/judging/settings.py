"""The fixed choices of the alarm test. docs/alarm-test.md describes it."""

# The paper says "near" without a number. This is twice its largest L, and a quarter of its r_max.
NEAR_KM = 50
PAPER_NEAR_KM = 200  # its r_max
# Zones of these multiples of the radius give the points of a Molchan diagram.
RADIUS_FACTORS = (1, 0.5, 2, 4)

SAME_SEQUENCE_KM = 100

RIVAL_CELL_DEGREES = 0.1
RIVAL_SMOOTHING_CELLS = 2.5
LEAST_SHIFT_MONTHS = 12

# A follower has an earthquake at most this much under the threshold, this near, in these days
# before its month.
FOLLOWER_MAGNITUDES, FOLLOWER_KM, FOLLOWER_DAYS = 0.8, 100, 365

SCORED_AREA = 0.05  # the share of the box that a map of scores puts under alarm

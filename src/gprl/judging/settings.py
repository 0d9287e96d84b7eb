"""The fixed choices of the alarm test. docs/alarm-test.md describes it."""

# The paper says "near" without a number. This is twice its largest L, and a quarter of its r_max.
NEAR_KM = 50
PAPER_NEAR_KM = 200  # its r_max
# Zones of these multiples of the radius give the points of a Molchan diagram.
RADIUS_FACTORS = (1, 0.5, 2, 4)

SAME_SEQUENCE_KM, SAME_SEQUENCE_MONTHS = 100, 12

RIVAL_CELL_DEGREES = 0.1
# The maps of past earthquakes are smoothed by a sum of Gaussians: a sharp core and a long tail.
# Each width, in cells, has its weight. benchmarks/rival_kernel.py fits the weights.
RIVAL_KERNEL = {0.4: 0.36, 1.2: 0.33, 4.0: 0.11, 12.0: 0.2}

# The earthquake that a follower follows is at most this much under the threshold, and this old.
FOLLOWER_MAGNITUDES, FOLLOWER_DAYS = 0.8, 365
MEMORY_MONTHS = 12  # after a hole in the record, followers and `recent` need this long

COPY_KM = 8  # as far as rounding to 0.1° can move an epicentre
# By distance in km: the most of an honest forecast's catches that lie so near an alarm's centre.
# Alarms on foreshocks that the catalog lacks come closest; see tests/judging/test_copying.py.
HONEST_SHARES = {COPY_KM: 0.5, 0.1: 0.1}
COPY_CHANCE = 0.05  # a larger share counts if it is less likely than this

SCORED_AREA = 0.05  # the share of the box that a map of scores puts under alarm

# Every setting, with its default. Names in CAPITALS are the keywords of the paper's Tables S3 to S6.
# docs/method.md gives the reasons, and docs/configuration.md the ways to change a setting.

# bundled, world, comcat, the URL of an FDSN event service, a file, a folder, or a list of files.
catalog: bundled

# For what a catalog file leaves open. With null, an unsafe guess is refused (docs/catalogs.md).
catalog_options:
  # Names or positions of unrecognised columns, such as {mag: ML, depth: 4}; none turns one off. The
  # roles are time, date, year, month, day, hour, minute, second, millisecond, longitude, latitude,
  # longitude_minutes, latitude_minutes, depth, mag, type and id.
  columns: {}
  depth_unit: null # km or m
  fixed_depth_km: null # the depth of events that have none
  date_order: null # dmy or mdy, for dates such as 01/02/2020
  time_zone: null # of times that state none, such as Asia/Tokyo; null is UTC
  encoding: null # a code page, such as cp932
  skip_unreadable: false # true leaves out unreadable rows and counts them
  earthquake_types: [] # event types to keep, such as [Erdbeben]
  other_types: [] # and to leave out, such as [Sprengung]
  placeholder_magnitudes: null # values for no magnitude, such as [9.9]; [] says that all are real
  lulls_are_real: false # true counts as quiet what looks like a hole in time, on the map or in size

# What `comcat` or a service's URL fetches. The defaults are the paper's input.
download:
  box: [-130, -110, 30, 50] # W E S N; it must hold every region in use
  start: 1980-01
  end: 2019-10 # included
  min_magnitude: null # null is all magnitudes
  folder: results/downloads # finished windows are kept here
  retries: 6 # of a failed request
  pause_seconds: 0.6 # between requests
  timeout_seconds: 120 # of silence, before a request counts as failed

run: full # results go to results/runs/<catalog>/<run>
quick: false # true cuts training down to quick_training and marks every result
quick_training: { population: 1000, generations: 10, seeds: 2 } # the most of each

# [W, E, S, N, top, bottom]: degrees, and km of depth. Across the date line, write 170, 190.
# GLOBAL_DOMAIN_RANGES_VALUES
regions:
  south: [-120, -115, 30, 40, -10, 30]
  north: [-125, -120, 35, 50, -10, 30]
  large: [-130, -110, 30, 45, -5, 20]
  west: [-130, -110, 30, 50, -10, 30]

# An experiment trains a rule, or takes a stored one, and tests it. The paper's figures are drawn
# when its experiments are here. Beside its name, it may have:
#   rule      published, or the path of a rule file
#   train     the frame to train on (PREDICTION_TEST_UNKNOWN_TARGET 0), or a run of them: see `frames`
#   tests     the frames to test on (1); a target less history_epochs is START_EPOCH_NUMBER
#   prior     an earlier experiment whose last generation starts this one (PRIOR_BEST)
#   catalog   its own: bundled, a file, a folder or a list of files
#   index, shape, cost, training    changes to those sections
experiments:
  - name: published # Table S2
    rule: published
    tests: [{ region: south, target: 2019-07 }, { region: north, target: 2019-07 }]

  - name: south
    train: { region: south, target: 2019-07 }
    tests: [{ region: north, target: 2019-07 }]
    training: { alarm_penalty: 0 }
  - name: south_penalty
    train: { region: south, target: 2019-07 }
    tests: [{ region: north, target: 2019-07 }]
    training: { alarm_penalty: 0.1, search: ranked }

  - name: large_event
    train: { region: large, target: 1992-04 }
    tests: [{ region: large, target: 2010-04 }]
    cost: { threshold: 6.8 }
    training: { alarm_penalty: 0 }
  - name: large_event_penalty
    train: { region: large, target: 1992-04 }
    tests: [{ region: large, target: 2010-04 }]
    cost: { threshold: 6.8 }
    training: { alarm_penalty: 0.1, search: ranked }

  # A Bayesian chain: each frame starts from the last generation of the one before.
  - name: chain_1
    train: { region: south, target: 2019-05 }
    training: { population: 5000, alarm_penalty: 0.1 }
  - name: chain_2
    prior: chain_1
    train: { region: south, target: 2019-06 }
    training: { population: 5000, alarm_penalty: 0.1 }
  - name: chain_3
    prior: chain_2
    train: { region: south, target: 2019-07 }
    training: { population: 5000, alarm_penalty: 0.1 }

# These experiments are also trained with further seeds.
seeds:
  experiments: [south_penalty, large_event_penalty]
  count: 12 # further seeds for each, counting on from its own
  search: ranked # or paper; null is each experiment's own

# These experiments' rules go through the alarm test, on every month after their training month.
controls:
  experiments: auto # all that you train; of the list above, the two on large events

# Does the method predict earthquakes? docs/evidence.md describes the five experiments.
evidence:
  # Any of world, large_events, planted, information and published. With auto, `make evidence` runs
  # all five. `make` runs the first and the last, and shows stored results of the others; with your
  # own catalog or experiments it runs only the last, and a quick run has none. If that catalog has
  # all magnitudes of the western US, as in `make paper`, it also runs small_events. With regions of
  # your own, both run just own_regions: the test large_events, in those regions. The default
  # `experiments` are then each region's first rule.
  experiments: auto
  regions: all # of large_events; or a list of bundled regions, such as [japan, chile], or of yours
  training_months: {} # of your regions, such as { mine: [1992-03, 1995-10] }; or else the first ones
  blind_from: null # in your regions, the months from this one on are reported apart, as blind
  newer_world: null # a world catalog that runs on past ours, for a blind test of the stored rules
  training: { search: ranked, alarm_penalty: 0.1 } # any keys of `training`, for large_events and planted
  default: # the sizes for `make`, which runs all five if you change anything above `extended`
    training_months: 2 # how many of a region's first months with a large earthquake train rules
    seeds: 2 # rules for each of those months
    paper_search_months: 0 # how many of them also get a rule by the paper's search
    strengths: [0, 3, 10, 30] # the mean number of events in a planted precursor
    plantings: 2 # catalogs for each strength
    planted_seeds: 2 # rules for each of those catalogs
    information_regions: [california, greece] # of the test beside ETAS
  extended: # and for `make evidence`
    training_months: 4
    seeds: 5
    paper_search_months: 1
    strengths: [0, 1, 3, 10, 30, 100]
    plantings: 4
    planted_seeds: 3
    information_regions: all

index:
  spatial_km: [10, 25] # the ranges L; INFLUENCE_RANGES_VALUES
  temporal_epochs: [3, 6] # the ranges T, in months; INFLUENCE_TIME_RANGES_VALUES
  step: [0.1, 0.1, 5] # a cell, in degrees east, north and km; GLOBAL_DOMAIN_INCREMENT_VALUES
  history_epochs: 119 # months before the target; NUMBER_TOTAL_EPOCH_DATA_SETS less one
  normalisation: upper_bound # or min_max, by each month's own range; or none
  bound_epochs: 60 # the months that the upper bound assumes
  events_per_epoch: auto # the events that it assumes in each; auto follows the box's completeness
  smallest_magnitude: null # of the events that it reads; a trained rule keeps that of its catalog

shape:
  factors: [energy, power, vorticity] # docs/factors.md lists the other quantities
  # Your own, such as { name: heat_flow, file: heat_flow.csv }, for use in factors. One may also have
  # the value's column, and fill, reach_km and range (docs/factors.md). Training adds its checksum.
  fields: []
  index_link: exponential # or spline
  combination: sum # or product: how the links make the energy
  vorticity: paper # steps in degrees; consistent uses radians; none is the exact value, zero
  vorticity_type: longitude # or latitude, height, horizontal; VORTICITY_TYPE 1 to 4
  vorticity_scale: 7.3890560989 # e squared, inside the sigmoid; VORTICITY_SCALING_FACTOR
  power_scale: 7.3890560989 # the same for the power

cost:
  threshold: 3.49 # an alarm or an observed cell is strictly above it; MIN_MAGNITUDE_THRESHOLD
  magnitude_weight: 0.5 # of the error in magnitude, against that in place; COEF_MAGNITUDE_ERROR
  count_weight: 0.1 # of the false alarms; COEF_FALSE_ALARM_ERROR
  r_max_km: 200 # beyond this, an alarm matches nothing; R_MAX_ERROR

training:
  search: paper # or ranked, which reaches about the same fit far sooner
  population: null # null is 100000, or 1000 if ranked; NUMBER_ORGANISMS
  generations: null # in a round; null is 30; MAXIMUM_GENERATION
  seed: 0
  alarm_penalty: 0.1 # ours; 0 is the paper's cost, which rewards alarming everywhere
  mutation_rate: null # of a gene; null is 0.005, or 0.06 if ranked; MUTATION_RATE
  genes: 4 # in a parameter; N_GENE
  alleles: 4 # the values of a gene; N_ALLELE
  bayesian_update: true # with false, a prior is only a start; BAYESIAN_UPDATE
  rounds: 1 # more rounds narrow the search ranges round the best organism
  range_shrink: 0.5 # the share of its width that a range keeps in each round
  # MIN_MAX_VALUES:
  amplitude_range: [0, 3] # a of an exponential link
  exponent_range: [0, 10] # b
  coefficient_range: [-2, 2] # a1 to a5 of a spline; its knots take a third of [0, 1] each

# Settings that the paper's captions leave open.
paper:
  overview_region: west # Figs. 2, S2 to S5, S8 and S12
  spatial_index_month: 2019-07 # Fig. S3
  example_target: 2019-07 # Figs. S8 and S12
  example_link: [1, 0.25] # a and b of all four links in Figs. S8 and S12

figures:
  dpi: 200 # of PNG files

# The target `frames`: experiments with a range of targets. Each month is trained on in turn,
# starting from the month before unless `afresh` is true, and predicts the month after it.
frames:
  - name: south_updated
    train: { region: south, targets: [2010-01, 2019-12] }
    training: { search: ranked, alarm_penalty: 0.1 }
  - name: south_afresh
    train: { region: south, targets: [2010-01, 2019-12] }
    training: { search: ranked, alarm_penalty: 0.1 }
    afresh: true

# The target `ablations`: each of `variants` changes the base experiment, and is trained with each seed.
# A variant has a name, and any of catalog, index, shape, cost and training. With regions of your own,
# give only `variants`: each is then compared with your study (docs/your-own-data.md).
ablations:
  base: south_penalty
  search: ranked
  population: null # null is the search's own
  generations: null
  seeds: [0, 1, 2, 3, 4]
  later_months: 1 # months after the training month that are tests too, besides the base's own
  variants:
    - { name: paper_rule }
    - { name: energy_power, shape: { factors: [energy, power] } }
    - { name: energy_vorticity, shape: { factors: [energy, vorticity] } }
    - { name: power_vorticity, shape: { factors: [power, vorticity] } }
    - { name: energy_alone, shape: { factors: [energy] } }
    - { name: power_alone, shape: { factors: [power] } }
    - { name: vorticity_alone, shape: { factors: [vorticity] } }
    - { name: gradient_longitude, shape: { factors: [energy, power, gradient_longitude] } }
    - { name: gradient_latitude, shape: { factors: [energy, power, gradient_latitude] } }
    - { name: gradient_height, shape: { factors: [energy, power, gradient_height] } }
    - { name: gradient_longitude_rate, shape: { factors: [energy, power, gradient_longitude_rate] } }
    - { name: gradient_latitude_rate, shape: { factors: [energy, power, gradient_latitude_rate] } }
    - { name: gradient_height_rate, shape: { factors: [energy, power, gradient_height_rate] } }
    - { name: gradient_maximum, shape: { factors: [energy, power, gradient_maximum] } }
    - { name: gradient_minimum, shape: { factors: [energy, power, gradient_minimum] } }
    - { name: laplacian, shape: { factors: [energy, power, laplacian] } }
    - { name: plain_sigmoid, shape: { power_scale: 1, vorticity_scale: 1 } }
    - { name: one_range, index: { spatial_km: [10], temporal_epochs: [3] } }
    - { name: nine_ranges, index: { spatial_km: [10, 25, 50], temporal_epochs: [3, 6, 12] } }
    - { name: vorticity_latitude, shape: { vorticity_type: latitude } }
    - { name: vorticity_height, shape: { vorticity_type: height } }
    - { name: vorticity_horizontal, shape: { vorticity_type: horizontal } }
    - { name: vorticity_none, shape: { vorticity: none } }
    - { name: product, shape: { combination: product } }
    - { name: spline_links, shape: { index_link: spline } }

# The target `skill`: every month forecast from earlier months, and scored against ETAS.
skill:
  # [W, E, S, N]. auto is [-125, -114, 32, 42], or the first experiment's region if none overlaps it.
  box: auto
  threshold: 3.49 # the events to forecast are strictly above this magnitude
  smallest_magnitude: 2.0 # of the events that inform ETAS, the rate rule and the smoothing
  test_starts: [2010-01, 2019-11] # a period runs to the next; all fitting ends before the first
  test_end: null # the last month scored; null is the catalog's last whole month
  rules: [published, south, south_penalty] # experiments whose magnitude rules are scored too
  rule_depths_km: [-10, 30] # top and bottom of the cells on which those rules run
  large_magnitude: 6.5 # months with such an event are listed one by one
  export_months: [] # months to write as CSEP files, besides the last one scored
  resamples: 2000 # of months, for the intervals; of events, for the spatial test
  seed: 0 # of those, and of the sample that the rate rule is fitted on

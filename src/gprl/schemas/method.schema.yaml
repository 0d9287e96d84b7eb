# The settings of a rule and its training, shared by config.yaml, rule files and the functions.
properties:
  quick:
    description: Cut training down to quick_training, and mark every result as quick.
    type: boolean

  index:
    description: The grid and the information index.
    type: object
    additionalProperties: false
    properties:
      spatial_km:
        description: The spatial influence ranges L, in km.
        type: array
        items: { type: number, exclusiveMinimum: 0 }
        minItems: 1
        uniqueItems: true
      temporal_epochs:
        description: The temporal influence ranges T, in months.
        type: array
        items: { type: number, exclusiveMinimum: 0 }
        minItems: 1
        uniqueItems: true
      step:
        description: A cell's size in degrees of longitude, degrees of latitude and km of depth.
        type: array
        items: { type: number, exclusiveMinimum: 0 }
        minItems: 3
        maxItems: 3
      history_epochs:
        description: The months before the target that a prediction sees.
        type: integer
        minimum: 1
        maximum: 12000
      normalisation:
        description: upper_bound, min_max or none.
        enum: [upper_bound, min_max, none]
      bound_epochs:
        description: The number of epochs that the upper bound assumes.
        type: number
        exclusiveMinimum: 0
      events_per_epoch:
        description: A positive number that the upper bound assumes, or auto, which follows the completeness of the box.
        type: [number, string]
        exclusiveMinimum: 0
        pattern: "^auto$"
      smallest_magnitude:
        description: The index passes over smaller earthquakes. A trained rule keeps that of its catalog.
        type: [number, "null"]

  shape:
    description: The form of the rule.
    type: object
    additionalProperties: false
    properties:
      factors:
        description: The quantities and fields whose splines are multiplied; docs/factors.md lists them.
        type: array
        items: { type: string }
        minItems: 1
        uniqueItems: true
      fields:
        description: Fields of your own that `factors` may name, each with a name and a file.
        type: array
        items:
          type: object
          additionalProperties: false
          required: [name, file]
          properties:
            name:
              description: A name of lower-case letters, digits and underscores.
              type: string
              pattern: "^[a-z][a-z0-9_]{0,39}$"
            file:
              description: A CSV or Parquet table of longitude, latitude, optionally depth, and a value.
              type: string
            column: { description: "The value's column, if the table has several.", type: [string, "null"] }
            fill:
              description: For cells that the table does not cover, a number or nearest. With null they are refused.
              type: [number, string, "null"]
              pattern: "^nearest$"
            reach_km:
              description: How far a point covers. With null, as far as the table's points are apart.
              type: [number, "null"]
              exclusiveMinimum: 0
            range:
              description: "[low, high], the values that become 0 and 1. With null, the table's least and greatest."
              type: [array, "null"]
              items: { type: number }
              minItems: 2
              maxItems: 2
            checksum: { description: The file's SHA-256. Training records it., type: [string, "null"] }
      index_link:
        description: The link on each index, exponential or spline.
        enum: [exponential, spline]
      combination:
        description: How the links make the energy, sum or product.
        enum: [sum, product]
      vorticity:
        description: paper (steps in degrees), consistent (steps in radians) or none (the exact value, zero).
        enum: [paper, consistent, none]
      vorticity_type:
        description: The component used, longitude, latitude, height or horizontal (the norm of the first two).
        enum: [longitude, latitude, height, horizontal]
      vorticity_scale:
        description: The factor on the vorticity inside its sigmoid.
        type: number
        exclusiveMinimum: 0
      power_scale:
        description: The factor on the power inside its sigmoid.
        type: number
        exclusiveMinimum: 0

  cost:
    description: The holistic cost.
    type: object
    additionalProperties: false
    properties:
      threshold:
        description: The magnitude that an alarm or an observed cell must exceed.
        type: number
        exclusiveMinimum: 0
        exclusiveMaximum: 10
      magnitude_weight:
        description: The weight of magnitude error against distance error.
        type: number
        minimum: 0
        maximum: 1
      count_weight:
        description: The weight of the false-alarm term.
        type: number
        minimum: 0
        maximum: 1
      r_max_km:
        description: The distance beyond which an alarm matches nothing.
        type: number
        exclusiveMinimum: 0

  training:
    description: The genetic algorithm.
    type: object
    additionalProperties: false
    properties:
      search:
        description: paper, or ranked, which reaches about the same fit far sooner.
        enum: [paper, ranked]
      population:
        description: Organisms in a generation. null is 100,000 for the paper's search and 1,000 for the ranked one.
        type: [integer, "null"]
        minimum: 2
        maximum: 1.0e+15 # keeps the estimate of memory, which sets the real limit, finite
      generations: { description: Generations in a round. null is 30., type: [integer, "null"], minimum: 1 }
      seed: { description: The seed of every random draw., type: integer, minimum: 0 }
      alarm_penalty:
        description: The factor on ln(max(1, alarm cells / observed cells)) that training adds to the cost.
        type: number
        minimum: 0
      mutation_rate:
        description: The chance that a gene is drawn anew. null is 0.005 for the paper's search and 0.06 for the ranked one.
        type: [number, "null"]
        minimum: 0
        maximum: 1
      genes: { description: Genes in a parameter., type: integer, minimum: 2, maximum: 8 }
      alleles: { description: Values that a gene can take., type: integer, minimum: 2, maximum: 16 }
      bayesian_update:
        description: With a prior, draw the first parents by Bayesian fitness; false uses the prior only as a start.
        type: boolean
      rounds:
        description: Rounds of search, each with ranges narrowed round the best organism.
        type: integer
        minimum: 1
      range_shrink:
        description: The share of its width that a range keeps from round to round.
        type: number
        exclusiveMinimum: 0
        maximum: 1
      amplitude_range:
        description: "[low, high] for an exponential link's a."
        type: array
        items: { type: number, minimum: 0, maximum: 10 }
        minItems: 2
        maxItems: 2
      exponent_range:
        description: "[low, high] for an exponential link's b."
        type: array
        items: { type: number, minimum: 0 }
        minItems: 2
        maxItems: 2
      coefficient_range:
        description: "[low, high] for a spline's coefficients."
        type: array
        items: { type: number }
        minItems: 2
        maxItems: 2

properties:
  run:
    description: The name of the run's folder, so that several runs on one catalog stay side by side.
    type: string
    pattern: "^(?!(epochs|index|logs|benchmarks|quick)$)[A-Za-z0-9][A-Za-z0-9_]*$"
  quick:
    description: Cut training down to quick_training, and mark every result as quick.
    type: boolean
  quick_training:
    description: The size of a quick run.
    type: object
    additionalProperties: false
    properties:
      population: { description: The most organisms in a quick run., type: integer, minimum: 2 }
      generations: { description: The most generations in a quick run., type: integer, minimum: 1 }

  regions:
    description: "Boxes by name, each [W, E, S, N, top, bottom] in degrees and km of depth."
    type: object
    propertyNames: &name
      description: A name of letters, digits, underscores and hyphens.
      type: string
      pattern: "^[A-Za-z0-9][A-Za-z0-9_-]{0,59}$"
    additionalProperties:
      description: "[W, E, S, N, top, bottom] in degrees and km of depth."
      type: array
      items: { type: number }
      minItems: 6
      maxItems: 6

  index: &index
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
        description: A positive number that the upper bound assumes, or auto, which is 2 for the bundled catalog and 200 otherwise.
        type: [number, string]
        exclusiveMinimum: 0
        pattern: "^auto$"

  shape: &shape
    description: The form of the rule.
    type: object
    additionalProperties: false
    properties:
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

  cost: &cost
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

  training: &training
    description: The genetic algorithm.
    type: object
    additionalProperties: false
    properties:
      population: { description: Organisms in a generation., type: integer, minimum: 2 }
      generations: { description: Generations in a round., type: integer, minimum: 1 }
      seed: { description: The seed of every random draw., type: integer, minimum: 0 }
      alarm_penalty:
        description: The factor on ln(max(1, alarm cells / observed cells)) that training adds to the cost.
        type: number
        minimum: 0
      mutation_rate:
        description: The chance that a gene is drawn anew.
        type: number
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

  experiments:
    description: The rules to train or test. A list here replaces the default list whole.
    type: array
    minItems: 1
    items:
      type: object
      additionalProperties: false
      required: [name]
      properties:
        name: *name
        rule: { description: "published, or the path of a rule file.", type: string }
        train: &frame
          description: "The frame to train on, as {region: NAME, target: MONTH}."
          type: object
          additionalProperties: false
          required: [region, target]
          properties:
            region: { description: A name from regions., type: string }
            target:
              description: A month, as 2019-07 or as the epoch 10474.
              type: [string, integer]
        tests:
          description: The frames to test on, each written like train.
          type: array
          items: *frame
        prior: { description: An earlier experiment whose last generation starts this one., type: string }
        index: *index
        shape: *shape
        cost: *cost
        training: *training

  paper:
    description: Settings that the paper's captions leave open.
    type: object
    additionalProperties: false
    properties:
      overview_region: { description: "The region of Figs. 2, S2 to S5, S8 and S12.", type: string }
      spatial_index_month: { description: The month of Fig. S3., type: [string, integer] }
      example_target: { description: The target month of Figs. S8 and S12., type: [string, integer] }
      example_link:
        description: "[a, b] of the exponential links in Figs. S8 and S12."
        type: array
        items: { type: number, exclusiveMinimum: 0 }
        minItems: 2
        maxItems: 2

  figures:
    description: How figures are saved.
    type: object
    additionalProperties: false
    properties:
      dpi: { description: The resolution of PNG files., type: integer, minimum: 50, maximum: 1200 }

  ablations:
    description: The comparative studies of the target `ablations`.
    type: object
    additionalProperties: false
    properties:
      base: { description: The trained experiment that each variant changes., type: string }
      population: { description: Organisms in a generation., type: integer, minimum: 2 }
      generations: { description: Generations of each training., type: integer, minimum: 1 }
      seeds:
        description: Each variant is trained once with each seed.
        type: array
        items: { type: integer, minimum: 0 }
        minItems: 1
        uniqueItems: true
      variants:
        description: The variants, each a name and its changes to index and shape.
        type: array
        minItems: 1
        items:
          type: object
          additionalProperties: false
          required: [name]
          properties:
            name: *name
            index: *index
            shape: *shape

# The settings that only the workflow has. src/gprl/schemas has the sections named by $ref.
properties:
  run:
    description: The name of the run's folder, so that several runs on one catalog stay side by side.
    type: string
    pattern: "^(?!(epochs|index|logs|benchmarks|quick)$)[A-Za-z0-9][A-Za-z0-9_]*$"
  quick_training:
    description: The size of a quick run.
    type: object
    additionalProperties: false
    properties:
      population: { description: The most organisms in a quick run., type: integer, minimum: 2 }
      generations: { description: The most generations in a quick run., type: integer, minimum: 1 }
      seeds: { description: The most further seeds of an experiment in a quick run., type: integer, minimum: 0 }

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

  experiments:
    description: The rules to train or test. A list here replaces the default list whole. With regions of your own under `evidence`, the default is the first rule of each.
    type: array
    minItems: 1
    items: &experiment
      type: object
      additionalProperties: false
      required: [name]
      properties:
        name: *name
        catalog: &own_catalog
          description: "Its own catalog: bundled, a file, a folder or a list of files. Without it, the run's."
          type: [string, array]
          items: { type: string }
          minItems: 1
        rule: { description: "published, or the path of a rule file.", type: string }
        train:
          description: "The frame to train on, as {region: NAME, target: MONTH}, or a run of them, as {region: NAME, targets: [FIRST, LAST]}."
          type: object
          additionalProperties: false
          required: [region]
          properties:
            region: &region { description: A name from regions., type: string }
            target: &month
              description: A month, as 2019-07 or as the epoch 10474.
              type: [string, integer]
              format: month
            targets:
              description: The first and the last month of a run of frames.
              type: array
              items: *month
              minItems: 2
              maxItems: 2
        tests:
          description: "The frames to test on, each as {region: NAME, target: MONTH}."
          type: array
          items:
            type: object
            additionalProperties: false
            required: [region, target]
            properties: { region: *region, target: *month }
        afresh: { description: "With a range of targets, true starts each month from random organisms.", type: boolean }
        prior: { description: An earlier experiment whose last generation starts this one., type: string }
        index: { $ref: "#/properties/index" }
        shape: { $ref: "#/properties/shape" }
        cost: { $ref: "#/properties/cost" }
        training: { $ref: "#/properties/training" }

  seeds:
    description: Experiments that are trained again with further seeds, so that a verdict rests on more than one draw.
    type: object
    additionalProperties: false
    properties:
      experiments:
        description: Names of trained experiments.
        type: array
        items: { type: string }
        uniqueItems: true
      count: { description: "How many further seeds each gets, counting on from its own.", type: integer, minimum: 0, maximum: 10000 }
      search:
        description: The search for these seeds, paper or ranked. null is each experiment's own.
        type: [string, "null"]
        enum: [paper, ranked, null]

  controls:
    description: Experiments whose rules, with all their seeds, go through the alarm test on every month after their training month.
    type: object
    additionalProperties: false
    properties:
      experiments:
        description: "Names of trained experiments. auto is all of them; of the default list, the two on large events."
        type: [array, string]
        pattern: "^auto$"
        items: { type: string }
        uniqueItems: true

  evidence:
    description: The five experiments that ask whether the method predicts earthquakes.
    type: object
    additionalProperties: false
    properties:
      experiments:
        description: "Which to run. With auto, the target `evidence` runs all five. The target `all` runs world and published, and shows stored results of the others, unless you change `regions`, `training` or `default` here. With your own catalog or experiments it runs at most published and small_events, and in a quick run none. With regions of your own, both targets run just own_regions, which is large_events in those regions."
        type: [array, string]
        pattern: "^auto$"
        items: { enum: [world, large_events, own_regions, small_events, planted, information, published] }
        uniqueItems: true
      regions:
        description: "`all`, or a list of bundled regions such as [japan, chile], or of your own from `regions`. Yours are tested on your catalog, with your `index`, `shape` and `cost`."
        type: [string, array]
        pattern: ^all$
        items: { type: string }
        minItems: 1
        uniqueItems: true
      training_months:
        description: "For each of your own regions, the months that train rules. Without them, it gets the first months that have a whole history and an earthquake above the threshold."
        type: object
        additionalProperties:
          description: "A list of months, such as [1992-03, 1995-10]."
          type: array
          items: *month
          minItems: 1
          uniqueItems: true
      blind_from:
        description: "In your own regions, the first month that came after the study was set up, such as 2025-11. From it on, the months are reported apart."
        type: [string, integer, "null"]
        format: month
      newer_world:
        description: "The file of a world catalog that runs on past ours, for a blind test of the stored rules."
        type: [string, "null"]
      training: { $ref: "#/properties/training" }
      default: &size
        description: "The experiments' sizes: default for the target `all`, and extended for the target `evidence`."
        type: object
        additionalProperties: false
        properties:
          training_months: { description: "In large_events, how many of a region's first months with a target train rules.", type: integer, minimum: 1, maximum: 4 }
          seeds: { description: Rules for each of those months., type: integer, minimum: 1, maximum: 1000 }
          paper_search_months: { description: "How many of those months also get a rule from the paper's own search.", type: integer, minimum: 0, maximum: 4 }
          strengths:
            description: In planted, the mean numbers of events in a precursor.
            type: array
            items: { type: integer, minimum: 0, maximum: 10000 }
            minItems: 1
            uniqueItems: true
          plantings: { description: "In planted, catalogs for each strength.", type: integer, minimum: 1, maximum: 100 }
          planted_seeds: { description: Rules for each of those catalogs., type: integer, minimum: 1, maximum: 1000 }
          information_regions:
            description: "`all`, or a list of bundled regions such as [japan, chile]."
            type: [string, array]
            pattern: ^all$
            items: { type: string }
            minItems: 1
            uniqueItems: true
      extended: *size

  frames:
    description: Experiments with a range of targets that only the target `frames` runs. Each is written like one of `experiments`.
    type: array
    items: *experiment

  paper:
    description: Settings that the paper's captions leave open.
    type: object
    additionalProperties: false
    properties:
      overview_region: { description: "The region of Figs. 2, S2 to S5, S8 and S12.", type: string }
      spatial_index_month: { description: The month of Fig. S3., type: [string, integer], format: month }
      example_target: { description: The target month of Figs. S8 and S12., type: [string, integer], format: month }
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
      base: { description: The trained experiment that each ablation changes., type: string }
      search: { description: "The search of each training, paper or ranked.", enum: [paper, ranked] }
      population: { description: Organisms in a generation. null is the search's own., type: [integer, "null"], minimum: 2, maximum: 1.0e+15 }
      generations: { description: Generations of each training. null is the search's own., type: [integer, "null"], minimum: 1 }
      later_months: { description: Months after the training month that are tested too., type: integer, minimum: 0, maximum: 1200 }
      seeds:
        description: Each ablation is trained once with each seed.
        type: array
        items: { type: integer, minimum: 0 }
        minItems: 1
        uniqueItems: true
      variants:
        description: The ablations, each a name and its changes to catalog, index, shape, cost or training.
        type: array
        minItems: 1
        items:
          type: object
          additionalProperties: false
          required: [name]
          properties:
            name: *name
            index: { $ref: "#/properties/index" }
            shape: { $ref: "#/properties/shape" }
            cost: { $ref: "#/properties/cost" }
            training: { $ref: "#/properties/training" }
            catalog: *own_catalog

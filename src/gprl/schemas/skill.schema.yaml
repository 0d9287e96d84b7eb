properties:
  skill:
    description: The walk-forward test of the target `skill`.
    type: object
    additionalProperties: false
    properties:
      box:
        description: "[W, E, S, N] in degrees. auto is [-125, -114, 32, 42], or the first experiment's region if none overlaps that."
        type: [array, string]
        pattern: "^auto$"
        items: { type: number }
        minItems: 4
        maxItems: 4
      threshold:
        description: The events to forecast are strictly above this magnitude.
        type: number
        exclusiveMinimum: 0
        maximum: 8
      smallest_magnitude:
        description: The smallest events that inform ETAS, the rate rule and the smoothing.
        type: number
        minimum: 0
      test_starts:
        description: The first month of each test period. All fitting ends before the first.
        type: array
        items: { type: [string, integer], format: month }
        minItems: 1
      test_end:
        description: The last month scored; null is the catalog's last whole month.
        type: [string, integer, "null"]
        format: month
      rules:
        description: The experiments whose magnitude rules are scored too. Undeclared ones are left out.
        type: array
        items: { type: string }
        uniqueItems: true
      rule_depths_km:
        description: The top and bottom of the cells on which the magnitude rules run.
        type: array
        items: { type: number }
        minItems: 2
        maxItems: 2
      large_magnitude:
        description: Months with an event of at least this magnitude are listed one by one.
        type: number
      export_months:
        description: Test months to write as CSEP files, besides the last one scored.
        type: array
        items: { type: [string, integer], format: month }
      resamples:
        description: Resamples of months for the intervals, and simulations for the spatial test.
        type: integer
        minimum: 100
        maximum: 100000
      seed:
        description: The seed of those resamples and simulations, and of the sample that the rate rule is fitted on.
        type: integer
        minimum: 0

# The report's fixed sentences. Each stands beside a table, and must be true whatever that holds.

# By the members of paper.claims.questions.Question. A claim has its words, and then the figure
# that shows it. The verdict on a question follows from those of its claims under `decided_by`.
# `in_words` words it for some of their outcomes, and any other gets a plain yes, no or partly.
paper:
  FIELDS:
    text: The method starts from the index, a smoothed map of past earthquakes.
    decided_by: [S4_scale, index_in_unit_range]
    claims:
      S4_scale: [The raw index is of order 1e-5, fig_S4_normalisation]
      index_in_unit_range: [The scaled index lies between 0 and 1, fig_S4_normalisation]
      first_link_dominates:
        [The index with the shortest ranges supplies most of the energy, fig_S9_learned_links]
  PEAKS:
    text: >-
      The paper trains its published rule on southern California in July 2019, the month of the
      Ridgecrest earthquakes. It tests the rule farther north in that month, at two depths.
    decided_by: [fig3_predicted_near_200km, fig4_predicted_near_200km]
    in_words:
      differs holds: &one_depth At one of two depths, and to within 200 km.
      holds differs: *one_depth
    claims:
      fig3_predicted_peaks: [The rule has two patches of alarms at 2.5 km, fig_3_feasibility_2p5km]
      fig3_predicted_near_200km:
        [It alarms within 200 km of both earthquakes at that depth, fig_3_feasibility_2p5km]
      fig4_predicted_near_200km:
        [It alarms within 200 km of the earthquake at 12.5 km, fig_4_feasibility_12p5km]
  LARGE_EVENT:
    text: >-
      The paper trains a second rule on the 1992 Cape Mendocino earthquake, and tests it on the 2010
      El Mayor-Cucapah earthquake. We train one for each of several seeds, with our penalty on alarms,
      and a claim holds if it does for most. The figure shows the first seed. One earthquake cannot
      show skill, and on this one a constant guess is hard to beat.
    decided_by:
      - fig5_large_event_penalty_2010-04_200km_place_seeds
      - fig5_large_event_penalty_2010-04_200km_seeds
    in_words: { holds differs: "Its place, to 200 km, but not its size." }
    claims:
      fig5_large_event_penalty_1992-04_seeds:
        [A rule can fit 1992 with a narrow zone of alarms, fig_5_large_events]
      fig5_large_event_penalty_2010-04_200km_place_seeds:
        [It then alarms within 200 km of the 2010 earthquake, fig_5_large_events]
      fig5_large_event_penalty_2010-04_200km_seeds:
        ["That alarm is nearer the true M7.2 than a constant guess, the threshold M6.8 plus 0.5", fig_5_large_events]
      fig5_wide_zone:
        ["The alarms of 2010 cover wide zones, of a size that the paper does not give", fig_5_large_events]
      thirty_days_before: [The prediction comes 30 days before the earthquake, null]
  FACTORS:
    text: >-
      The vorticity is the curl of a gradient, so its exact value is zero, and all that we compute of
      it is a numerical error. The cost is the paper's score, and lower is better.
    decided_by: [power_south, power_north, exact_vorticity_south, exact_vorticity_north]
    in_words:
      differs differs differs holds: >-
        The power does not. The vorticity, a numerical error, makes the alarms in the south; most in
        the north stay without it.
    claims:
      power_south: ["The power lowers the published rule's cost by 0.05 or more in the south, where it was trained", null]
      power_north: [It does so in the northern test, null]
      exact_vorticity_south:
        [The rule's alarms in the south survive an exact vorticity, extra_vorticity_settings]
      exact_vorticity_north: [Those in the north do, null]
      best_vorticity: [The paper's component of the vorticity fits best, ablations]
      sum_beats_product: [Adding the four indexes fits better than multiplying them, ablations]
  COST:
    text: >-
      That score, the cost, adds up errors of place and size. As printed, it hardly counts false
      alarms. So we add a penalty on alarms in training, and count the area under alarm in our tests.
    decided_by: [cost_ranks_forecasts]
    in_words: { differs: Not always. }
    claims:
      cost_ranks_forecasts: [The cost prefers a near miss to an alarm on the whole map, null]

# The fair tests, in the order of the report.
tests:
  own:
    question: Does the method predict earthquakes in {region}?
    text: ""
  each_rule:
    question: What does each rule catch in {region}?
    text: Rules differ greatly, so one rule's answer is not that of the method, and of many, one may pass by luck. The recent map gets the rule's area.
  blind:
    question: Do the rules predict in the blind months, {first_month} to {last_month}?
    text: These months came after those that the test was set up on, and count in no other answer.
  small_events:
    question: Do small earthquakes help?
    text: >-
      The paper probably used all magnitudes, and our world test has few under M4.4. So in the western US we
      train rules on the same months three times: on the whole catalog, and on two cuts of it. All
      are tested on the same earthquakes above M5. Their rivals always know the whole catalog.
    picture: extra_small_events
  control:
    question: Does the rule {experiment} predict earthquakes in {region}?
    text: ""
  world:
    question: Does the method predict large earthquakes worldwide?
    text: >-
      The globe is cut into tiles of 10° by 10°. A rule is trained in each busy tile that had an
      earthquake above M6.8 in 1990 or 1991, on that one month. Every rule is then tested in every
      active tile, from 1992 on. An earthquake is a likely aftershock if an M6 or more struck nearby in the year before its month.
  ranked:
    question: Do rules from a faster search predict them?
    text: We trained a rule on each of the same months by our own, faster search.
  foreshocks:
    question: Does the world test say yes if we plant foreshocks?
    text: >-
      We planted about three made-up foreshocks of M4.5 in the month before each earthquake, and
      trained new rules. A map of recent earthquakes sees those foreshocks too.
  large_events:
    question: Does a rule predict them in the region that trained it?
    text: >-
      Rules from our faster search are tested on the earthquakes above M6.8 in their own
      region, after its last training month. The last rows change the radius or the search. With many rows, a few win by luck.
    picture: extra_leads
  planted:
    question: Would the learner find a precursor, if there were one?
    text: >-
      We planted made-up small events before each earthquake above M6.2 in the western US. They count
      as found if the test says yes. A map of recent earthquakes sees the planted events too.
    picture: extra_planted
  information:
    question: Do energy, power and vorticity add anything to ETAS?
    text: >-
      ETAS is the standard model of earthquake clustering. The gain is the change in the probability
      that it gives each earthquake. A region has a verdict only if the fit converged and two checks
      pass: a made-up quantity that knows the next month gains, and noise does not. The vorticity is a
      numerical error, but one that is computed from the catalog, so it can carry information.
    picture: extra_information
  published:
    question: Does the paper's published rule work in other months?
    text: >-
      We test it on earthquakes above M3.49, in the paper's two regions. It was trained on July 2019,
      and the verdict is for the months after that. Earlier ones are hindsight, so their answer is withheld.

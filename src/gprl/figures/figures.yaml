# The figures of any run: the function that draws each, and its caption. paper/figures.yaml has more.
# A figure of a fair test names it under `of`, and its one input is evidence.csv. Any other gets its
# inputs in `_of_any_run` (plan/figure_list.py). With `chart: true` the report shows it as SVG.
# With `published: true` it is also in paper_figures/, as PNG and PDF.

baselines:
  title: Rules beside naive forecasts
  category: Beyond the paper
  draw: verdicts.baselines
  caption: >-
    (A) The printed cost of each rule on each frame, with that of any further seeds and of three
    naive forecasts. Lower is better. (B) The number of alarms behind each cost.
controls:
  title: Alarms in every later month
  category: Beyond the paper
  draw: verdicts.alarms_by_month
  caption: >-
    Each experiment's rules, applied to every month after their training month. A rule catches an
    earthquake if it has an alarm within 50 km in that month. Each title gives the median rule's
    false alarms.
training:
  title: Cost and alarms by generation
  category: Beyond the paper
  draw: learning.by_generation
  caption: >-
    Each trained experiment on its own training frame. With an alarm penalty the best organism is
    the best by penalised cost, so its printed cost can rise.
chain:
  title: Parameters along the Bayesian chain to {name}
  category: Beyond the paper
  draw: learning.chain
  caption: >-
    How each parameter is spread over its search range in the last generation of each frame. A flat
    line means that training has not constrained it.
map:
  title: Experiment {name}
  category: Experiments
  draw: experiments.experiment_maps
  published: true
  caption: >-
    Observed magnitudes and alarms on each frame, as the largest value over depth. All panels share
    one scale of magnitudes.
catalog:
  title: The catalog
  category: Catalog
  draw: catalog.catalog_summary
  caption: >-
    (A) Every event of the catalog, and the experiments' regions. (B) Magnitude against time; a
    change in its lower edge is a change in what the networks recorded.

# The figures of the fair tests. `of` is the experiment of the evidence that each needs. Of two
# that would have one `file`, the first is drawn.
finding_in_own_regions:
  of: own_regions
  file: finding
  title: Each rule against its own earlier zones
  category: Does it predict?
  draw: each_rule.dots
  published: true
  options: { experiment: own_regions }
  chart: true
  caption: &dots >-
    A rule's zone is all within 50 km of its alarms. A dot above the line catches more than the
    same rule's zones of 12 to 23 months before, scaled to their present area. The lead is the mean's
    height above the line. The dashes are to compare with the mean: a map of recent earthquakes with
    the same area, the first year included. If the test has both kinds, (B) has the likely
    aftershocks, which had a sizeable earthquake nearby in the year before their month, and (C) the
    others. A yes needs a lead on all, and on the others.
finding:
  of: world
  title: Each rule against its own earlier zones
  category: Does it predict?
  draw: each_rule.dots
  published: true
  options: { experiment: world }
  catalog: ComCat of the world (M3.5+)
  chart: true
  caption: *dots
small_events:
  of: small_events
  title: With and without small earthquakes
  category: Does it predict?
  draw: variants.of_small_events
  published: true
  chart: true
  caption: >-
    Rules are trained on the same months with the same seeds, but read the catalog from M3.5, from
    M2.5 or whole. (A) What they catch within 50 km, beside a map of recent earthquakes with their
    area. (B) How much their lead over that map grows with the smaller earthquakes. An interval that
    crosses zero is undecided.
finding_in_regions:
  of: large_events
  file: finding
  options: { experiment: large_events }
  title: The method beside its rivals
  category: Does it predict?
  draw: evidence.finding
  published: true
  chart: true
  catalog: ComCat of {regions}
  caption: >-
    Rules are trained on one month with an earthquake above M6.8, and tested after the region's last
    such training. It follows the paper, but for our penalty on alarms and our faster search. (A) The
    share of such earthquakes that fall within 50 km of an alarm, as a mean over the rules, and each
    question's rival. Their number is in brackets. (B) The differences. One whose interval crosses
    zero is undecided.
leads:
  of: large_events
  title: The large-event test, region by region
  category: Does it predict?
  draw: evidence.leads
  chart: true
  catalog: ComCat of {regions}
  caption: >-
    Each mark is the share of a region's earthquakes above M6.8 that the alarms catch within 50 km,
    as a mean over the rules, less the share that a rival catches. Right of zero, the method is ahead.
    Lines are 95% intervals. A region with under five such earthquakes counts only in the first row.
molchan:
  of: large_events
  title: Molchan diagrams of the large-event test
  category: Does it predict?
  draw: evidence.large_event_molchan
  catalog: ComCat of {regions}
  caption: &molchan >-
    Earthquakes missed against the share of the map under alarm, for zones of 25, 50, 100 and 200
    km. The rivals get the same area at each point, so the lowest line is the best forecast.
planted:
  of: planted
  title: A planted precursor
  category: Does it predict?
  draw: evidence.planted
  chart: true
  catalog: bundled ComCat with PLANTED events
  caption: >-
    Made-up small events were added near each earthquake above M6.2, in the month before it. A
    precursor counts as found where the alarms beat their own zones of a year earlier, also on
    earthquakes that are no aftershocks. Those zones meet no earthquake of the first year. The map of recent earthquakes sees the planted events too.
information:
  of: information
  title: What the paper's quantities add to ETAS
  category: Does it predict?
  draw: evidence.information
  chart: true
  catalog: ComCat of {information_regions}
  caption: >-
    How much more probable ETAS finds the earthquakes from 2010 on, when it may use a quantity.
    Right of zero, the quantity knows something that ETAS does not. The last two rows check the
    test: noise should gain nothing, and a planted leak of the next month should gain.
published:
  of: published
  title: The published rule in other months
  category: Does it predict?
  draw: evidence.published_rule_molchan
  caption: >-
    Molchan diagrams of Table S2 on earthquakes above M3.49, in the paper's two boxes. It was
    trained on July 2019. "Any month" includes earlier ones, where hindsight may help it. The lowest
    line is the best forecast.
controls_molchan:
  title: Molchan diagrams of this run's rules
  category: Does it predict?
  draw: evidence.control_molchan
  caption: *molchan
scoreboard:
  title: The experiment {name} beside its rivals
  category: Does it predict?
  draw: evidence.own_scoreboard
  chart: true
  caption: >-
    (A) The share of earthquakes above M{threshold:g} that fall within 50 km of an alarm, in the
    months after training, and the share that each question's rival catches. Their number is in
    brackets. (B) The differences. One whose interval crosses zero is undecided.
month:
  title: One rule in one month
  category: Does it predict?
  draw: story.one_month
  caption: >-
    The month of the largest earthquake after training. The rule's zone is the part of the map
    within 50 km of an alarm, and the rival gets the same area. A star inside a zone is caught.

why:
  title: The earthquakes behind one alarm
  category: The method
  draw: explanation.earthquakes
  chart: true
  caption: >-
    (A) The magnitude that the rule predicts in one cell, and what it becomes if numbered earthquakes
    are left out of the catalog. (B, C) The same earthquakes on a map and in time.
why_curves:
  title: The rule's learned curves
  category: The method
  draw: explanation.curves
  chart: true
  caption: >-
    The first panels turn each index into energy, and the last ones turn each quantity into a factor.
    The factors' product is the predicted magnitude. A curve matters this month only where it is shaded.

# The method in five steps, for the rule that the report follows. The report has the text of each step.
step_events:
  title: Past earthquakes
  category: &steps The method
  draw: story.step_events
  caption: Each dot is an earthquake, sized by its magnitude.
step_index:
  title: The index
  category: *steps
  draw: story.step_index
  caption: It is high where earthquakes were recent and many.
step_energy:
  title: The energy
  category: *steps
  draw: story.step_energy
  caption: It is a sum of the indexes, each passed through a curve that is learned.
step_search:
  title: The search
  category: *steps
  draw: story.step_search
  caption: Of all the formulas tried, the one with the least error becomes the rule.
step_alarms:
  title: The prediction
  category: *steps
  draw: story.step_alarms
  caption: Squares are cells in which the rule expects an earthquake above M{threshold:g}.

# The figures of the paper's experiments: the function of gprl.figures that draws each, the
# Parquet files of the run's folder that it needs, and our caption.
# Words in braces come from the config. The key is the file's name, which starts with `extra_` if the
# paper has no such figure.

fig_1_architecture:
  title: Fig. 1. The learner at a glance
  draw: paper.schematics.architecture
  caption: >-
    (A) Events become smooth indexes in space and time. (B) Links turn the indexes into an energy,
    from which power and vorticity follow. (C) A genetic algorithm searches for the links that best
    fit one target month. A scientist shapes the measure of fit. (D) The result is kept, tested
    elsewhere, and fed back as the start of the next training. A schematic.
fig_2_index_definition:
  title: Fig. 2. From events to the index
  draw: paper.events.index_definition
  needs: [figure_data/overview]
  caption: >-
    (A, B) The earthquakes of a quiet and an active month in the western US, on the map and in depth.
    (C) A cell sums one month's events with Gaussian weights of range L. (D) It then sums past months
    with the weights of a half Gaussian, drawn for both published ranges T. C and D are schematics.
fig_3_feasibility_2p5km:
  title: Fig. 3. The published rule on the north box at 2.5 km
  draw: paper.feasibility.feasibility
  needs: [figure_data/published_rule]
  options: { depth: 2.5, peaks: 2 }
  caption: >-
    The rule of the paper's Table S2 predicts July 2019 from the months before it. A to E show the part
    of the test box that holds every alarm, and the observed peaks that the paper discusses (stars).
    (A) Each cell's largest observed magnitude. (B) Cells predicted above M3.49. (C) Released energy.
    (D, E) The predicted magnitude is a product of three numbers, and these two come from the power and
    the vorticity. They are mostly negative, and their signs cancel. (F) The training and test boxes.
fig_4_feasibility_12p5km:
  title: Fig. 4. The published rule on the north box at 12.5 km
  draw: paper.feasibility.feasibility
  needs: [figure_data/published_rule]
  options: { depth: 12.5, peaks: 1 }
  caption: As Fig. 3, for the layer in which the paper places its largest observed event.
fig_5_large_events:
  title: Fig. 5. The large-event test
  draw: paper.large_events.fit_and_test
  options: { penalties: [large_event, large_event_penalty] } # each becomes its alarm_penalty
  needs:
    - predictions/large_event/large_1992-04
    - predictions/large_event/large_2010-04
    - predictions/large_event_penalty/large_1992-04
    - predictions/large_event_penalty/large_2010-04
  caption: >-
    A rule is fitted to the 1992 Cape Mendocino earthquake (top), and then predicts the 2010 El
    Mayor-Cucapah earthquake (bottom). (A, C) That month's earthquakes, with a star on the large one.
    (B, D) In orange, the alarms of a rule trained with the {large_event_penalty_cost}, and a close-up. An alarm is
    a cell predicted above the threshold, at any depth. The last line under each is for a rule trained
    with the {large_event_cost}. Each rule is from the first seed. Brown lines are faults.
fig_S1_approaches:
  title: Fig. S1. Ways to study earthquakes
  category: Supplementary figures
  draw: paper.schematics.approaches
  caption: The four families of approach among which the paper places its method. A schematic.
fig_S2_local_index:
  title: Fig. S2. The local index
  category: Supplementary figures
  draw: paper.events.local_index_by_month
  needs: [figure_data/overview]
  caption: >-
    Events with a local index of 0.3 or more in the box ({box}; degrees, then km of depth), one row
    for each month from October 2018 to September 2019.
fig_S3_spatial_index:
  title: Fig. S3. The spatial index
  category: Supplementary figures
  draw: paper.fields.spatial_index_maps
  needs: [figure_data/overview]
  caption: >-
    The events of {spatial_index_month} smoothed with three ranges L, 12.5 km deep, on cells of
    ({step}) degrees and km. The month, box and grid are our choices. The scale is logarithmic.
fig_S4_normalisation:
  title: Fig. S4. Normalisation by the upper bound
  category: Supplementary figures
  draw: paper.fields.normalisation
  needs: [figure_data/overview]
  caption: >-
    The second field of Fig. S5: (A) as summed, and (B) divided by the most that the paper expects
    it to reach. That bound assumes a number of events in a month, the setting events_per_epoch, so
    a busier sequence can pass 1. The paper does not say which field it shows; this one is our choice.
fig_S5_quiet_and_active:
  title: Fig. S5. A quiet and an active frame
  category: Supplementary figures
  draw: paper.fields.quiet_and_active
  needs: [figure_data/overview]
  caption: >-
    The raw index with L = 75 km and T = 12 months at 12.5 km, (A) before and (B) after the
    Ridgecrest sequence of July 2019, on one logarithmic scale. Cells are ({step}) degrees and km.
fig_S6_epoch_frames:
  title: Fig. S6. Training by epoch frames
  category: Supplementary figures
  draw: paper.schematics.epoch_frames
  caption: >-
    A frame's last month is its target, and all the others are its history. Each frame can start
    from the candidate rules with which the one before ended. A schematic, with frames of 12 months.
fig_S7_exponential_link:
  title: Fig. S7. The exponential link
  category: Supplementary figures
  draw: paper.link_curves.exponential_curves
  needs: [figure_data/example]
  caption: (A) a sets the link's height. (B) b bends it, concave when small and convex when large.
fig_S8_released_energy:
  title: Fig. S8. Released energy as a sum of links
  category: Supplementary figures
  draw: paper.fields.released_energy_maps
  needs: [figure_data/example]
  caption: >-
    Four exponential links on L = 12.5 and 25 km and T = 6 and 12 months, summed, at (A) 7.5 km and
    (B) 12.5 km. Our choices: a = {a} and b = {b} in every link, the frame with target
    {example_target}, and cells of ({step}) degrees and km.
fig_S9_learned_links:
  title: Fig. S9. The links of the published rule
  category: Supplementary figures
  draw: paper.link_curves.published_curves
  needs: [figure_data/published_rule]
  caption: >-
    The four exponential links of Table S2 over the whole range from 0 to 1. They turn an index into
    energy. The shading is the range that occurs in the south and north boxes in July 2019.
fig_S10_gradients_2p5km:
  title: Fig. S10. Gradients at 2.5 km
  category: Supplementary figures
  draw: paper.fields.gradients
  needs: [figure_data/published_rule]
  options: { depth: 2.5 }
  caption: &gradients >-
    For the published rule on the north box, target July 2019: (A-C) the gradient of the released
    energy along the earth-centred axes (z points to the North Pole), and (D-F) its change in a
    month, which is the gradient of the power. The scales are logarithmic away from zero.
fig_S11_gradients_12p5km:
  title: Fig. S11. Gradients at 12.5 km
  category: Supplementary figures
  draw: paper.fields.gradients
  needs: [figure_data/published_rule]
  options: { depth: 12.5 }
  caption: *gradients
fig_S12_geodetic_gradient:
  title: Fig. S12. The geodetic gradient
  category: Supplementary figures
  draw: paper.fields.geodetic_gradient
  needs: [figure_data/example]
  caption: >-
    (A) The links of Fig. S8, multiplied, at 12.5 km on cells of 0.2 degrees and 5 km. (B-D) On
    scales that are logarithmic away from zero, the gradient of that energy per radian of longitude,
    per radian of latitude and per km of height. Our choices: a = {a}, b = {b}, and the frame with
    target {example_target}.
fig_S13_vorticity_2p5km:
  title: Fig. S13. Vorticity at 2.5 km
  category: Supplementary figures
  draw: paper.fields.vorticity
  needs: [figure_data/published_rule]
  options: { depth: 2.5 }
  caption: &vorticity >-
    These maps show a numerical error. The vorticity is the curl of a gradient, and so exactly zero.
    What our method of calculation leaves of it has three components, in mixed units. They are for the
    published rule on the north box, target July 2019.
    The scales are logarithmic away from zero.
fig_S14_error_measure:
  title: Fig. S14. The error of one prediction
  category: Supplementary figures
  draw: paper.schematics.error_measure
  caption: >-
    (A) Each observed cell is matched with its nearest alarm, and charged for the distance and for
    the difference in magnitude. (B, C) Either error makes a prediction poor. (D) Both are small. A
    schematic.
fig_S15_index_2p5km:
  title: Fig. S15. The index at 2.5 km
  category: Supplementary figures
  draw: paper.fields.index
  needs: [figure_data/published_rule]
  options: { depth: 2.5 }
  caption: &index >-
    The four normalised indexes that the published rule reads on the north box, target July 2019, on
    one logarithmic scale.
fig_S16_index_12p5km:
  title: Fig. S16. The index at 12.5 km
  category: Supplementary figures
  draw: paper.fields.index
  needs: [figure_data/published_rule]
  options: { depth: 12.5 }
  caption: *index
fig_S17_vorticity_12p5km:
  title: Fig. S17. Vorticity at 12.5 km
  category: Supplementary figures
  draw: paper.fields.vorticity
  needs: [figure_data/published_rule]
  options: { depth: 12.5 }
  caption: *vorticity
fig_S18_large_event_fields:
  title: Fig. S18. The fields behind Fig. 5
  category: Supplementary figures
  draw: paper.predictions.large_event_fields
  needs:
    - predictions/large_event_penalty/large_1992-04
    - predictions/large_event_penalty/large_2010-04
  caption: >-
    Energy, power and vorticity (its longitude component) of (A-C) the 1992 fit and (D-F) the 2010
    prediction, for the rule of Fig. 5C and G, which has the {large_event_penalty_cost}. The layer,
    our choice, is that of the month's largest event. Each column has one scale, which for the power
    and the vorticity is logarithmic away from zero.

extra_large_event_fields:
  title: The fields behind Fig. 5B and F
  category: Beyond the paper
  draw: paper.predictions.large_event_fields
  needs: [predictions/large_event/large_1992-04, predictions/large_event/large_2010-04]
  caption: As Fig. S18, for the rule that is trained with the {large_event_cost}.
extra_rules_on_north:
  title: Published and retrained rules on the north box
  category: Beyond the paper
  draw: paper.predictions.rules_side_by_side
  options: { costs: ["{south_cost}", "{south_penalty_cost}"] }
  needs:
    - predictions/published/north_2019-07
    - predictions/south/north_2019-07
    - predictions/south_penalty/north_2019-07
  caption: >-
    Three rules trained on the south box predict July 2019 in the north. Maps show the largest value
    over depth; costs, counts and distances are for the whole box.
extra_vorticity_settings:
  title: The three vorticity settings
  category: Beyond the paper
  draw: paper.predictions.vorticity_settings
  needs: [figure_data/published_rule]
  caption: >-
    The published rule on its own training frame, the south box in July 2019. (A-C) Its vorticity at
    2.5 km under each setting, on one scale. (D-F) The alarms that follow, at any depth.
extra_links_and_data:
  title: Links where the data lie
  category: Beyond the paper
  draw: paper.link_curves.reached
  needs: [figure_data/published_rule]
  caption: >-
    (A-D) The links of Fig. S9 on a logarithmic axis, shaded up to the largest index in the south
    and north boxes for July 2019. (E-H) How those boxes' cells are spread over the index; cells
    below 1e-12 are off the axis.

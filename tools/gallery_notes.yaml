# For each picture of docs/gallery.md: what to see in it, and how it stands to the paper's description.
# They describe the pictures of the all-magnitude catalog, so reread them after `make renew`.
fig_1_architecture:
  - Everything that the learner knows comes from the catalog.
  - It has the four parts of the paper's caption. The drawing is our own.
fig_2_index_definition:
  - July 2019 has several times as many earthquakes as March, most of them aftershocks at Ridgecrest.
  - It follows the paper's description.
fig_3_feasibility_2p5km:
  - All alarms lie at The Geysers, a geothermal field where the energy peaks. The smaller observed peak is there too, though it is under the threshold of an alarm. The larger one is missed.
  - "It differs: the paper describes two predicted peaks, near the two observed ones."
fig_4_feasibility_12p5km:
  - The one patch of alarms is again at The Geysers, well north of the earthquake.
  - The paper too describes a single peak, "near" the earthquake. Ours is near only by the 200 km that its cost allows.
fig_5_large_events:
  - The paper's cost leads to an alarm on the whole map. With our penalty, the rule fits 1992 in one spot, and has a few patches in 2010, one of them at the earthquake. [Other seeds](reproduction.md#the-1992-and-2010-earthquakes) often miss it by more.
  - C agrees with the narrow zone that the paper describes, and B does not. It calls the zones of 2010 wide, and gives no size to set G against.
fig_S1_approaches:
  - The method belongs among those that learn from data.
  - The paper's caption gives only a title, so we drew the families from its introduction.
fig_S2_local_index:
  - The Ridgecrest sequence of July 2019 dwarfs every other month.
  - It agrees with the paper, which calls that month notably active.
fig_S3_spatial_index:
  - A longer range merges separate clusters into broad hills. The highest is at Ridgecrest, north of Los Angeles.
  - The ranges and the depth are the paper's. It does not name its month.
fig_S4_normalisation:
  - Dividing changes only the scale. Even the Ridgecrest sequence stays under the bound.
  - "It agrees: values of order 1e-5 move into the range from 0 to 1."
fig_S5_quiet_and_active:
  - Both have the same belt of activity. The Ridgecrest sequence raises the peak about fivefold.
  - That is the paper's ratio. It is no independent check, since the paper does not say how small its earthquakes were, and we inferred that from this ratio.
fig_S6_epoch_frames:
  - Each training moves on by one month.
  - It follows the paper's description.
fig_S7_exponential_link:
  - Two numbers let the curve rise at once, or only near 1.
  - It follows the paper's description.
fig_S8_released_energy:
  - The energy peaks where small earthquakes are most frequent, and differs little between the depths.
  - The ranges and depths are the paper's. It does not give its a, b or month.
fig_S9_learned_links:
  - The index that occurs is small, and only A responds to it. The others stay near zero until the index is large.
  - The curves are the paper's. It says that B and C matter above 0.8, which no cell of these boxes reaches.
fig_S10_gradients_2p5km:
  - The energy's slopes form long bands along the coast ranges. The power's slopes change sign over short distances.
  - The quantities are those of the paper's caption, which describes no pattern.
fig_S11_gradients_12p5km:
  - The bands lie where those of Fig. S10 do, but in B and C many have the opposite sign at this depth.
  - It agrees with the paper's remark that these quantities magnify small variations of the index.
fig_S12_geodetic_gradient:
  - A product is large only where all four indexes are, so it spans many decades. A therefore has a logarithmic scale, where the sum of Fig. S8 has a linear one.
  - The ranges, depth and cells are the paper's. It does not give its a, b or month.
fig_S13_vorticity_2p5km:
  - A and B have lobes and stripes of alternating sign. In C the sign flips from one cell to the next, as is usual for an error of calculation.
  - "It differs in meaning: the paper reads the vorticity as a slow rotation."
fig_S14_error_measure:
  - A prediction is good only if both its place and its size are.
  - It follows the paper's description.
fig_S15_index_2p5km:
  - The Geysers stands out at every range. The north is faint, as our catalog has no small earthquakes there.
  - The ranges and the depth are the paper's.
fig_S16_index_12p5km:
  - The maps are nearly those at 2.5 km, because the smoothing reaches across the depths.
  - The paper speaks of weak variations at this depth. We cannot compare sizes, as it gives no numbers.
fig_S17_vorticity_12p5km:
  - The texture is that of Fig. S13, with no one place that stands out.
  - As Fig. S13.
fig_S18_large_event_fields:
  - The 2010 earthquake lies at the southern end of a belt of high energy. The vorticity looks alike wherever there are earthquakes.
  - The panels are those of the paper's caption. Its rule is not published, so this one is ours.

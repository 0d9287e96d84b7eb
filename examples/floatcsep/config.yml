# Three weeks round the 2019 Ridgecrest earthquakes. Run prepare.py first; see docs/skill.md.
name: ETAS of gprl on the bundled ComCat catalog. Research output, not an earthquake warning.

time_config:
  exp_class: td
  start_date: 2019-06-29T00:00:00
  end_date: 2019-07-20T00:00:00
  horizon: 7days

region_config:
  region: california_relm_region
  mag_min: &smallest 3.5
  mag_max: &largest 8.0
  mag_bin: 0.1
  depth_min: -10
  depth_max: 100

catalog: bundled_comcat.csv

models:
  - gprl:
      path: model
      build: venv
      # floatCSEP keeps this environment in the model's folder, so that folder is its parent.
      func: gprl floatcsep "$(dirname "$VIRTUAL_ENV")"
      func_kwargs:
        box: [-125.4, -113.1, 31.5, 43.0] # round the region; floatCSEP drops what is outside
        mag_min: *smallest
        mag_max: *largest
        n_sims: 1000
        seed: 0

tests:
  - Number:
      func: catalog_evaluations.number_test
      plot_func: plot_test_distribution
      plot_kwargs: &label { title: "bundled ComCat, M3.5 and above" }
  - Magnitude:
      func: catalog_evaluations.magnitude_test
      plot_func: plot_test_distribution
      plot_kwargs: *label
  - Spatial:
      func: catalog_evaluations.spatial_test
      plot_func: plot_test_distribution
      plot_kwargs: *label

# floatCSEP's maps would download their coastlines.
postprocess:
  plot_catalog: false
  plot_forecasts: false

site_name: pystats
docs_dir: ../docs
site_dir: ../site
exclude_docs: demo/
not_in_nav: bench/
hooks: [manual.py]
theme:
  name: readthedocs
  highlightjs: false
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
nav:
  - index.md
  - Jobs: [moments.md, extremes.md, robust.md, procedures.md, survival.md, subsample.md]
  - Jobs: [moments.md, extremes.md, times.md, robust.md, survival.md, subsample.md]
  - Jobs: [moments.md, ewm.md, extremes.md, robust.md, survival.md, subsample.md]
  - Jobs: [moments.md, extremes.md, times.md, streams.md, robust.md, survival.md, subsample.md]
  - Jobs: [moments.md, extremes.md, robust.md, procedures.md, survival.md, trial.md, subsample.md]
  - Frontends: [python.md, polars.md, c.md, dask.md]
  - install.md
  - Jobs: [moments.md, extremes.md, robust.md, survival.md, subsample.md]
  - Frontends: [python.md, pandas.md, xarray.md, polars.md, c.md, dask.md]
  - Evidence:
      - accuracy.md
      - performance.md
      - limits.md
      - papers/survival.md
      - papers/robust.md
      - papers/survival-level.md
      - papers/trial-validation.md
      - papers/trial-level.md
      - papers/subsample.md
      - papers/weights.md
  - names.md
  - architecture.md

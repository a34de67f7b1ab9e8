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
  - Start: index.md
  - install.md
  - Moments and windows:
      - moments.md
      - ewm.md
      - variables.md
      - extremes.md
      - times.md
      - streams.md
  - Tables and cubes:
      - arrays.md
      - pandas.md
      - xarray.md
  - Robust statistics:
      - robust.md
      - procedures.md
  - Survival:
      - survival.md
      - trial.md
  - Dependent data:
      - subsample.md
  - Frontends:
      - python.md
      - polars.md
      - c.md
      - dask.md
      - names.md
  - Evidence:
      - accuracy.md
      - performance.md
      - limits.md
      - papers/weights.md
      - papers/robust.md
      - papers/survival.md
      - papers/survival-level.md
      - papers/trial-validation.md
      - papers/trial-level.md
      - papers/subsample.md
  - Development:
      - architecture.md

site_name: pystats
docs_dir: ../docs
site_dir: ../site
exclude_docs: demo/
not_in_nav: bench/
hooks: [manual.py]
theme:
  name: readthedocs
  highlightjs: false
extra_css: [manual.css]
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
  - Simulations:
      - Weighted t statistics: papers/weights.md
      - Robust intervals: papers/robust.md
      - Published survival studies: papers/survival.md
      - Level of the survival tests: papers/survival-level.md
      - Survival beside R: papers/trial-validation.md
      - Level of a trial's tests: papers/trial-level.md
      - Subsampling: papers/subsample.md
  - Development:
      - architecture.md

"""The results and constants of the robust estimators."""

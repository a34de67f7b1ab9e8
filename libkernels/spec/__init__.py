"""The declaration of every statistic. `ci/nox -s generate` writes the code that follows from it."""

from . import ewm, moments, order, procedures, robust, shared, subsample, survival, variables

FAMILIES = (
    shared.BASE,
    shared.WINDOWS,
    moments.FAMILY,
    ewm.FAMILY,
    variables.FAMILY,
    order.FAMILY,
    robust.FAMILY,
    procedures.FAMILY,
    survival.FAMILY,
    subsample.FAMILY,
)

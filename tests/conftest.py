import os

import pytest
from hypothesis import HealthCheck, settings

import pystats as ps
from frontends import use_isa

# Seeded and quick by default. EXAMPLES=2000 searches further, with fresh randomness.
settings.register_profile(
    "pystats",
    max_examples=int(os.environ.get("EXAMPLES", 40)),
    derandomize="EXAMPLES" not in os.environ,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("pystats")


@pytest.fixture(params=ps.available_isas())
def isa(request):
    with use_isa(request.param):
        yield request.param

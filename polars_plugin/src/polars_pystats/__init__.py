"""The statistics of pystats as native Polars expressions.

Importing this package adds the namespace ``pl.col(...).stats``. Each of its methods is also a
function here, which type checkers can follow, with the column as its first argument.
"""

from . import _plugin  # isort: skip  # First, so that it can say what to install.
from pystats._frontend import publish as _publish

from . import _api, _namespace
from ._api import *
from ._joint import subsample_joint
from ._stream import stream

__all__ = ["stream", "subsample_joint"]
__all__ += _api.__all__

for _name in [*_api.__all__, "subsample_joint"]:
    _namespace.add_method(globals()[_name])

_publish(
    __name__,
    "_moments _rolling _states _survival _subsample _robust _robust._estimators _robust._intervals "
    "_robust._windows",
)

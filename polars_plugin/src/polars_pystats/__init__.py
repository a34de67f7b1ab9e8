"""The statistics of pystats as native Polars expressions.

Importing this package adds the namespace ``pl.col(...).stats``. Each of its methods is also a
function here, which type checkers can follow, with the column as its first argument.
"""

from . import _plugin  # isort: skip  # First, so that it can say what to install.
from . import _moments, _namespace, _robust, _rolling, _states, _subsample, _survival
from ._moments import *
from ._robust import *
from ._rolling import *
from ._states import *
from ._subsample import *
from ._survival import *

__all__ = []
__all__ += _moments.__all__
__all__ += _rolling.__all__
__all__ += _states.__all__
__all__ += _robust.__all__
__all__ += _survival.__all__
__all__ += _subsample.__all__

for _name in __all__:
    _namespace.add_method(globals()[_name])

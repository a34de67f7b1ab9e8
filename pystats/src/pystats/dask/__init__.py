"""Statistics of Dask arrays and frames. Every result is lazy, and runs on any scheduler."""

try:
    import dask.array
    import dask.dataframe
except ImportError:
    raise ImportError("pystats.dask needs Dask; install pystats-kernels[dask]") from None

from .. import _moved
from ._merged import comoments, kaplan_meier, moments
from ._rolling import rolling

__all__ = ["comoments", "kaplan_meier", "moments", "rolling"]

_moved.publish(__name__, "")
del dask

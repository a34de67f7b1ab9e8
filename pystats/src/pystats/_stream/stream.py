"""The class `Stream`."""

from __future__ import annotations

import inspect
import itertools
import json
import threading
import typing
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _api
from .._containers import (
    Call,
    Container,
    Grouping,
    Layout,
    Variables,
    assemble_with_matrix,
    check_aligned,
    columns_with_matrix,
    container_of,
    containers_of,
    is_xarray,
    resolve_names,
    variables_of,
    with_times,
)
from .._core.arrays import as_float32, fill_missing, float_type
from .._core.capsules import offers_arrow
from .._core.columns import Column
from .._core.grid import c_string
from .._core.library import fail, ffi, invoke, lib, pass_on_warnings, text
from .._core.matrices import output_for
from .._core.plans import Plan
from .._core.results import Result
from .._core.tasks import is_lazy
from .._core.times import TIME_OBJECTS, ticks_of_one
from .._core.types import Data, Values
from .._groups import Groups, grouping_of
from .._plain import HELPERS
from .._quick import feed
from .._xarray import call_labelled
from .labels import numbered, plain

_INPUTS = "x", "y", "weights", "by"
_NOTE_KEY = "pystats"  # It tells the note of this class from one that a C program wrote.


def _options_of(function: Any, arguments: Sequence[Any], given: dict[str, Any]) -> dict[str, Any]:
    """Bind the arguments to the function's options, and fill in their defaults."""
    name = getattr(function, "__name__", "")
    if not hasattr(_api, name) or getattr(_api, name) is not function:
        raise TypeError(f"function is {function!r:.60}; pass one such as pystats.rolling_std")
    listed = (lib.lk_function_option(name.encode(), index) for index in itertools.count())
    names = {text(option.name) for option in itertools.takewhile(bool, listed)}
    parameters = inspect.signature(getattr(_api, name)).parameters
    if others := sorted(given.keys() & parameters.keys() - names):
        raise TypeError(
            f"a stream has no option {others[0]}; it takes the columns x, y, weights, by and group "
            "in update"
        )
    signature = inspect.Signature([p for p in parameters.values() if p.name in names])
    bound = signature.bind(*arguments, **({"ties": "ordered"} if "ties" in names else {}) | given)
    bound.apply_defaults()
    return dict(bound.arguments)


def _is_scalar(value: Any) -> bool:
    if isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0:
        return True
    return not (hasattr(value, "__len__") or isinstance(value, Container) or offers_arrow(value))


def _is_one_row(x: Any) -> bool:
    """Tell one row of a matrix from a table of them."""
    if isinstance(x, list | tuple):
        return bool(x) and _is_scalar(x[0])
    return getattr(x, "ndim", None) == 1


def _grouping_for(group: Any, rows: int, one_row: bool) -> Grouping:
    """Read `group`, of which one label may stand for all rows."""
    if isinstance(group, Groups) or not (one_row or _is_scalar(group)):
        return grouping_of(group)
    keys = group if isinstance(group, tuple | list) else [group]
    return grouping_of([[key] * rows for key in keys])


def _with_levels(given: dict[str, Any], group: Any) -> tuple[dict[str, Any], Any]:
    """Replace the names of columns or index levels of x by them. Other text as group is a label."""
    x = container_of(given["x"])
    is_label = isinstance(group, str) and group not in dict(x.named_columns())
    found = resolve_names(given | {"x": x, "group": None if is_label else group}, container_of)
    named = found.pop("group")
    return found, group if is_label else named


def _has_no_times(columns: dict[str, Column]) -> bool:
    """Tell whether all times are missing, in which case their type says nothing of the stream's."""
    by = columns.get("by")
    if by is None or by.tick or by.shape != columns["x"].shape:
        return False
    return bool(np.all(by.absent() | np.isnan(by.values)))


def _groups_for(group: Any, rows: int, one_row: bool) -> Grouping | None:
    return None if group is None else _grouping_for(group, rows, one_row)


def _take(table: Any, container: Container, name: Any) -> Any:
    """Return a column of a table, or a value of a row."""
    names = list(table) if isinstance(table, Mapping) else container.part_names()
    if names is None:
        raise TypeError(
            f"this stream reads named columns, but got a {type(table).__name__}; pass a frame, or "
            "a mapping"
        )
    if name not in names and name in (levels := dict(container.named_columns())):
        return levels[name]
    if list(names).count(name) != 1:
        raise ValueError(f"the table must have one column {name!r}, but has {list(names)!r:.300}")
    parts = None if isinstance(table, Mapping) else container.parts()
    return table[name] if parts is None else parts[list(names).index(name)]


def _names_in(columns: Mapping[str, Any]) -> list[Any]:
    """List the names of columns, of which `group` and a matrix have several."""
    return [name for it in columns.values() for name in (it if isinstance(it, list) else [it])]


class Stream:
    """A rolling or exponentially weighted function on rows that arrive over time.

    However the rows are cut into batches or single ticks, their results equal those of one call on
    all of them with ``ties="ordered"``, up to rounding. Copies and pickles go on independently.

    Parameters
    ----------
    function : callable
        Any `rolling_` or `ewm_` function of pystats, or `hampel`.
    *arguments, **options
        The function's own after its data, such as the window. It must not look ahead.

    Examples
    --------
    >>> highs = ps.Stream(ps.rolling_max, 3, min_samples=1)
    >>> highs.update([4, 1, 2])
    array([4., 4., 4.])
    >>> ps.Stream.from_bytes(highs.to_bytes()).update(0)
    2.0
    """

    __module__ = "pystats"  # The name that pickles keep.

    def __init__(self, function: Callable[..., Any], /, *arguments: Any, **options: Any) -> None:
        float32 = float_type(options.pop("dtype", None)) == np.float32
        chosen = _options_of(function, arguments, options)
        plan = Plan(function.__name__, **chosen)
        made = ffi.new("lk_stream **")
        invoke(lib.lk_stream_new, plan.name, plan.options, made)
        self._start(made[0], [], None, float32)

    def _start(self, stream: Any, labels: list[Any] | None, columns: Any, float32: bool) -> None:
        """Take an `lk_stream`. Without `labels`, groups are given as its own numbers."""
        self._handle = ffi.gc(stream, lib.lk_stream_free)
        name = text(lib.lk_stream_function(stream))
        self._plan = Plan(name, **json.loads(text(lib.lk_stream_options(stream))))
        returns = typing.get_type_hints(getattr(_api, name))["return"]
        self._build = returns if isinstance(returns, type) and issubclass(returns, Result) else None
        self._takes_matrix = self._plan.function.takes_matrix
        self._has_labels = labels is not None
        self._numbers = {plain(label): number for number, label in enumerate(labels or [])}
        self._columns: dict[str, Any] | None = columns
        self._float32 = float32
        self._variables: list[str] | None = None  # The names of the columns of a matrix.
        self._lock, self._busy = threading.RLock(), bytearray(2)
        as_bytes = len(self._plan.fields) if self._plan.fields[0] or float32 else 0
        # In the order that binding/feed.c reads them.
        self._quick = (
            HELPERS,
            int(ffi.cast("uintptr_t", stream)),
            as_bytes,
            self._busy,
            self._numbers,
        )

    def update(
        self, x: Data, *, y: Data = None, by: Data = None, weights: Data = None, group: Data = None
    ) -> Values:
        """Add a batch of rows, or one row as scalars, and return their results in the same form.

        The first rows fix which inputs the stream takes. A batch that is refused, as for a time
        before its group's last, leaves the stream as it was.

        Parameters
        ----------
        x : array_like or scalar
            The data. For a regression or a matrix, a table of rows or the values of one row. For
            a stream that `on` has made, a table or a mapping, and nothing else.
        y, by, weights : array_like or scalar, optional
            As for the function. A duration window finds the index of times of a pandas Series.
        group : array_like, list of them, or one label, optional
            Each group has windows of its own. Labels are text, numbers, times or tuples of those.

        Returns
        -------
        float, array or result with fields
            What the function gives for these rows. For one row, a missing result is NaN.
        """
        if self._columns is None:
            found = None if self._takes_matrix else feed(self._quick, x, y, weights, by, group)
            if found is not None and type(found) is not bytes:
                return found
            inputs = {"x": x, "y": y, "weights": weights, "by": by}
            given = {name: it for name, it in inputs.items() if it is not None or name == "x"}
            return self._update(given, group) if found is None else self._of_tick(found)
        if not (y is None and by is None and weights is None and group is None):
            raise TypeError("this stream reads named columns; pass only the table")
        return self._update_from(x, self._columns)

    def _update_from(self, table: Any, columns: Mapping[str, Any]) -> Any:
        container = Container(None) if isinstance(table, Mapping) else container_of(table)
        given = {
            key: [_take(table, container, n) for n in it]
            if isinstance(it, list)
            else _take(table, container, it)
            for key, it in columns.items()
            if key != "group"
        }
        keys = [_take(table, container, name) for name in columns.get("group", ())]
        one_row = _is_scalar(given["x"][0] if self._takes_matrix else given["x"])
        if self._takes_matrix and not one_row:
            given["x"] = Variables(list(map(container_of, given["x"])))
        group = None if not keys else tuple(keys) if keys[1:] or not one_row else keys[0]
        return self._update(given, (None,) if keys and group is None else group)

    def _update_matrix(self, given: dict[str, Any], group: Any) -> Any:
        """Serve a function whose x has several columns."""
        if hasattr(given["x"], "columns"):
            given, group = _with_levels(given, group)
        x = given.pop("x")
        one_row = _is_scalar(given["y"]) if "y" in given else _is_one_row(x)
        if one_row:
            given = {name: [it] if _is_scalar(it) else it for name, it in given.items()}
        variables = (
            Variables(container_of(x), one_row=True)
            if one_row
            else variables_of(x, container_of, given.get("y"))
        )
        inputs = with_times(self._plan, containers_of(given) | {"x": variables}, 0)
        columns, matrix = columns_with_matrix(self._plan, inputs), variables.matrix
        out = output_for(self._plan, matrix.rows, matrix.width)
        names = variables.names
        named = list(names) if names and all(isinstance(it, str) for it in names) else None
        with self._lock:
            if named and self._variables not in (None, named):
                raise ValueError(
                    f"x has the columns {named}, but the stream's earlier rows had "
                    f"{self._variables}; pass the same ones in the same order"
                )
            self._add(inputs, columns, _groups_for(group, matrix.rows, one_row), out)
            self._variables = self._variables or (named if matrix.rows else None)
        rounded = as_float32(out) if self._float32 else out
        found = assemble_with_matrix(self._plan, inputs, rounded, self._build)
        if one_row and self._build is not None:
            return self._build(**{name: np.asarray(it)[0] for name, it in found.to_dict().items()})
        return found[0] if one_row else found

    def _update(self, given: dict[str, Any], group: Any) -> Any:
        if self._takes_matrix:
            return self._update_matrix(given, group)
        x = given["x"]
        if is_xarray(x, "DataArray") and x.ndim == 1 and not any(map(is_lazy, given.values())):
            arguments = json.loads(self._plan.options) | {"dim": None, "axis": 0, "group": group}
            name = self._plan.name.decode()
            return call_labelled(self._update_unlabelled, name, arguments | given, self._build)
        if not _is_scalar(x):
            given, group = _with_levels(given, group)
            inputs = with_times(self._plan, containers_of(given), 0)
            planes = self._run(inputs, group, False)
            return self._result(inputs, planes)
        if self._plan.calendar is None and all(it is not None for it in given.values()):
            by = given.get("by")
            by, *unit = ticks_of_one(by) if isinstance(by, TIME_OBJECTS) and by == by else (by,)
            row = given["x"], given.get("y"), given.get("weights"), by, group
            if (found := feed(self._quick, *row, *unit)) is not None:
                return self._of_tick(found) if type(found) is bytes else found
        rows = {name: [it] if _is_scalar(it) else it for name, it in given.items()}
        inputs = with_times(self._plan, containers_of(rows), 0)
        return self._of_tick(self._run(inputs, group, True).tobytes())

    def _update_unlabelled(self, _name: str, arguments: dict[str, Any], _build: Any) -> Any:
        """Return the fields for the plain arrays of a DataArray's call, in which NaN is missing."""
        given = {key: it for key in _INPUTS if (it := arguments.get(key)) is not None}
        for key in given.keys() - {"by"}:
            given[key] = np.ma.masked_where(given[key] != given[key], given[key], copy=False)
        inputs = with_times(self._plan, containers_of(given), 0)
        planes = self._run(inputs, arguments["group"], False)
        rounded = as_float32(planes) if self._float32 else planes
        return dict(zip(self._plan.fields, rounded, strict=True))

    def _of_tick(self, fields: bytes) -> Any:
        return self._result({"x": Container(None)}, np.frombuffer(fields).copy())

    def _result(self, inputs: dict[str, Container], planes: NDArray[np.float64]) -> Any:
        x, call = inputs["x"], Call(self._plan, inputs, 0, self._build)
        return x.assemble(call, x, as_float32(planes) if self._float32 else planes, Layout(0, True))

    def _run(self, inputs: dict[str, Container], group: Any, one_row: bool) -> NDArray[np.float64]:
        """Return the results of the general way, with a first axis for their fields."""
        kinds = self._plan.function.inputs
        columns = {n: it.column(n, kinds.get(n) == lib.LK_INPUT_TIMES) for n, it in inputs.items()}
        for name, column in columns.items():
            if column.values.ndim != 1 or column.lists >= 0:
                raise ValueError(
                    f"{name} has several columns or lists, but a stream takes one column; put them "
                    "end to end with a group, or make a stream for each"
                )
        rows = len(columns["x"].values)
        planes = np.empty((len(self._plan.fields), rows))
        self._add(inputs, columns, _groups_for(group, rows, one_row), planes)
        return planes

    def _add(
        self,
        inputs: Mapping[str, Container],
        columns: dict[str, Column],
        groups: Grouping | None,
        out: NDArray[Any],
    ) -> None:
        labelled = Container(None)
        labelled.axes = () if groups is None else groups.axes
        check_aligned({**inputs, "group": labelled})
        if out.size and _has_no_times(columns):
            fill_missing(out)
            return
        with self._lock:
            was_busy, self._busy[0] = self._busy[0], 1
            try:
                self._feed(columns, groups, out)
            finally:
                self._busy[0] = was_busy
        if first := lib.lk_next_warning():
            pass_on_warnings(text(first))

    def _feed(self, columns: dict[str, Column], groups: Grouping | None, out: NDArray[Any]) -> None:
        known = len(self._numbers)
        try:
            if groups is not None:
                if len(shape := groups.codes.shape) != 1:
                    raise ValueError(f"group has shape {shape}; pass a label for each row")
                columns["group"] = numbered(groups, self._numbers if self._has_labels else None)
            arguments = ffi.new(
                "lk_argument[]", [(c_string(n), c.described()) for n, c in columns.items()]
            )
            error, room = ffi.new("lk_error *"), ffi.from_buffer("double[]", out)
        except BaseException:  # Ctrl-C, or no memory, while the labels were being numbered.
            self._forget_labels_from(known)
            raise
        if status := lib.lk_stream_update(self._handle, arguments, len(columns), room, error):
            self._forget_labels_from(known)
            fail(status, ffi.string(error.message))

    def _forget_labels_from(self, number: int) -> None:
        while len(self._numbers) > number:
            self._numbers.popitem()

    def on(
        self,
        x: str | Sequence[str],
        *,
        y: str | None = None,
        by: str | None = None,
        weights: str | None = None,
        group: str | Sequence[str] | None = None,
    ) -> Stream:
        """Make a copy of this stream that reads its inputs from the columns of a table.

        Parameters
        ----------
        x, y, by, weights : str
            The names of the columns. For a regression or a matrix, x may be several.
        group : str or sequence of str, optional
            That of the labels, or those of several keys.

        Returns
        -------
        Stream
            Its `update` takes any frame, or a mapping of columns or of one row's values. This
            stream does not see those rows.

        Examples
        --------
        >>> total = ps.Stream(ps.rolling_sum, None).on("size", group="ticker")
        >>> total.update(pl.DataFrame({"ticker": ["A", "B", "A"], "size": [1, 20, 3]})).to_list()
        [1.0, 20.0, 4.0]
        >>> total.update({"ticker": "B", "size": 5})
        25.0
        """
        named = {"x": x, "y": y, "by": by, "weights": weights}
        columns: dict[str, Any] = {key: it for key, it in named.items() if it is not None}
        keys = [] if group is None else list(group) if isinstance(group, list | tuple) else [group]
        if self._takes_matrix:
            columns["x"] = list(x) if isinstance(x, list | tuple) and x else [x]
        names = [*(_names_in(columns) if self._takes_matrix else columns.values()), *keys]
        if x is None or not all(isinstance(it, str | int) for it in names):
            raise TypeError("on takes the names of columns; pass the data to update")
        made = Stream.from_bytes(self.to_bytes())
        made._columns = columns | ({"group": keys} if keys else {})
        return made

    def to_bytes(self) -> bytes:
        """Return a checkpoint, from which `from_bytes` goes on with the same results."""
        with self._lock:
            labels = list(self._numbers) if self._has_labels else None
            kept = {"labels": labels, "columns": self._columns, "float32": self._float32}
            kept |= {"variables": self._variables} if self._variables else {}
            note = json.dumps({_NOTE_KEY: 1} | kept).encode()
            described = ffi.from_buffer("uint8_t[]", note), len(note)
            room = bytearray()
            while True:  # A tick on another thread may add to the size.
                start = ffi.from_buffer("uint8_t[]", room)
                size = lib.lk_stream_save(self._handle, described, start, len(room))
                if size <= len(room):
                    return bytes(memoryview(room)[:size])
                room = bytearray(size + size // 8)

    @classmethod
    def from_bytes(cls, data: bytes) -> Stream:
        """Resume from a checkpoint. Bytes that are cut short or altered raise `ValueError`.

        If a C program wrote it, groups are given as the numbers that it used.
        """
        stream = cls.__new__(cls)
        stream.__setstate__(data)
        return stream

    def __getstate__(self) -> bytes:
        return self.to_bytes()

    def __setstate__(self, data: bytes) -> None:
        stored = ffi.from_buffer("uint8_t[]", bytes(memoryview(data)))
        made, note = ffi.new("lk_stream **"), ffi.new("lk_bytes *")
        invoke(lib.lk_stream_load, stored, len(stored), made, note)
        written = ffi.buffer(note.data, note.size)[:]
        found = json.loads(written) if written.startswith(f'{{"{_NOTE_KEY}"'.encode()) else {}
        self._start(made[0], found.get("labels"), found.get("columns"), found.get("float32", False))
        self._variables = found.get("variables")

    def __repr__(self) -> str:
        name = self._plan.name.decode()
        defaults = inspect.signature(getattr(_api, name)).parameters
        options = json.loads(self._plan.options).items()
        shown = [f"{k}={v!r}" for k, v in options if v != defaults[k].default and k != "ties"]
        shown += ["dtype='float32'"] * self._float32
        columns = ", ".join(f"{key}={name!r}" for key, name in (self._columns or {}).items())
        return f"Stream({', '.join([name, *shown])})" + (f".on({columns})" if columns else "")


def columns_read(stream: Stream) -> list[Any] | None:
    """Return the names that a stream reads from a table, or None if `on` did not make it."""
    return None if stream._columns is None else _names_in(stream._columns)

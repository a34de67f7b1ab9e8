/* Updates of streams and states by plain numbers or arrays, served without a line of Python. */
#include "quick.h"

/* The items of the tuple that a Stream passes. FIELDS is 0 if a result is one plain double. */
enum { HELPERS, STREAM, FIELDS, BUSY, GROUP_NUMBERS, N_ITEMS };

/* The arguments of `feed`. The last two are optional, and make `by` a number of ticks. */
enum { STATE, X, Y, WEIGHTS, BY, GROUP, TIME_TYPE, TICK, N_ARGUMENTS };

/* A tick keeps the interpreter's lock, so it must not wait for an update that may need that lock to
 * check for signals. Those set a byte of the stream's `busy`: Python the first, and this the
 * second.
 */
enum { IN_PYTHON, IN_BATCH };

enum { MOST_FIELDS = 128 };

static const char *const NAMES[] = {NULL, "x", "y", "weights", "by", "group"};

typedef union number {
    double real;
    int64_t integer;
} number;

/* Read a float, or an int that doubles hold exactly. What is `exact` may be any int, but no NaN. */
static bool read_number(PyObject *value, bool exact, number *room, lk_column *out) {
    *out = (lk_column){.values = room, .length = 1};
    if (PyFloat_Check(value)) {
        room->real = PyFloat_AsDouble(value);
        return !exact || !isnan(room->real);
    }
    if (!PyLong_CheckExact(value)) {
        return false;
    }
    int overflow;
    const long long whole = PyLong_AsLongLongAndOverflow(value, &overflow);
    if (exact) {
        room->integer = whole;
        out->type = LK_INT64;
    } else {
        room->real = (double)whole;
    }
    return overflow == 0 && (exact || (whole <= 1LL << 53 && whole >= -(1LL << 53)));
}

/* Read a contiguous array of doubles, or of int64 if it is `exact`. */
static bool read_array(PyObject *helpers, PyObject *value, bool exact, lk_column *out) {
    if ((PyObject *)Py_TYPE(value) != PyTuple_GetItem(helpers, ARRAY_TYPE)) {
        return false;
    }
    PyObject *capsule = PyObject_GetAttr(value, PyTuple_GetItem(helpers, STRUCT_NAME));
    const array_interface *form = capsule == NULL ? NULL : PyCapsule_GetPointer(capsule, NULL);
    const int wanted = CONTIGUOUS | ALIGNED | NOT_SWAPPED;
    const bool plain = form != NULL && form->dimensions == 1 && form->item_size == 8 &&
                       (form->flags & wanted) == wanted &&
                       (form->kind == 'f' || (exact && form->kind == 'i'));
    if (plain) {
        *out = (lk_column){form->data, form->shape[0],
                           .type = form->kind == 'f' ? LK_FLOAT64 : LK_INT64};
    }
    Py_XDECREF(capsule);
    return plain;
}

/* What a function that has found it cannot serve a call returns. */
static PyObject *declined(void) {
    PyErr_Clear();
    return Py_NewRef(Py_None);
}

static lk_stream *stream_of(PyObject *state) {
    return PyLong_AsVoidPtr(PyTuple_GetItem(state, STREAM));
}

static PyObject *feed_tick(PyObject *const *given, Py_ssize_t count, long fields) {
    PyObject *state = given[STATE];
    lk_argument arguments[GROUP];
    number numbers[GROUP];
    int n = 0;
    for (int i = X; i <= GROUP; i++) {
        PyObject *value = given[i];
        if (value == Py_None) {
            continue;
        }
        if (i == GROUP) {
            value = PyDict_GetItemWithError(PyTuple_GetItem(state, GROUP_NUMBERS), value);
        }
        arguments[n] = (lk_argument){NAMES[i]};
        if (value == NULL || !read_number(value, i >= BY, &numbers[n], &arguments[n].column)) {
            return declined();
        }
        if (i == BY && count == N_ARGUMENTS) {
            arguments[n].column.type = (int32_t)PyLong_AsLong(given[TIME_TYPE]);
            arguments[n].column.tick = PyLong_AsLongLong(given[TICK]);
        }
        n++;
    }
    /* Only now, since looking up a label may run Python, and so other threads. */
    const char *busy = PyByteArray_AsString(PyTuple_GetItem(state, BUSY));
    if (busy[IN_PYTHON] || busy[IN_BATCH]) {
        return declined();
    }
    double out[MOST_FIELDS];
    lk_error error;
    const lk_status status = lk_stream_update(stream_of(state), arguments, n, out, &error);
    if (!report(PyTuple_GetItem(state, HELPERS), status, &error)) {
        return NULL;
    }
    if (fields == 0) {
        return PyFloat_FromDouble(out[0]);
    }
    return PyBytes_FromStringAndSize((const char *)out, fields * (Py_ssize_t)sizeof *out);
}

static PyObject *feed_batch(PyObject *const *given) {
    PyObject *state = given[STATE];
    PyObject *helpers = PyTuple_GetItem(state, HELPERS);
    lk_argument arguments[GROUP] = {{0}};
    int n = 0;
    for (int i = X; i <= BY; i++) {
        if (given[i] != Py_None) {
            arguments[n].name = NAMES[i];
            if (!read_array(helpers, given[i], i == BY, &arguments[n++].column)) {
                return declined();
            }
        }
    }
    const long long rows = arguments[0].column.length;
    PyObject *out = PyObject_CallFunction(PyTuple_GetItem(helpers, EMPTY), "L", rows);
    if (out == NULL) {
        return NULL;
    }
    lk_column room;
    char *busy = PyByteArray_AsString(PyTuple_GetItem(state, BUSY));
    if (!read_array(helpers, out, false, &room) || busy[IN_PYTHON] || busy[IN_BATCH]) {
        Py_DECREF(out);
        return declined();
    }
    lk_stream *stream = stream_of(state);
    lk_error error;
    busy[IN_BATCH] = 1;
    PyThreadState *thread = PyEval_SaveThread();
    const lk_status status = lk_stream_update(stream, arguments, n, (double *)room.values, &error);
    PyEval_RestoreThread(thread);
    busy[IN_BATCH] = 0;
    if (!report(helpers, status, &error)) {
        Py_CLEAR(out);
    }
    return out;
}

/* feed(state, x, y, weights, by, group[, time_type, tick]): the result, which for a tick with
 * FIELDS is their bytes; or None to leave it to the general way. */
PyObject *feed(PyObject *module, PyObject *const *given, Py_ssize_t count) {
    (void)module;
    if ((count != TIME_TYPE && count != N_ARGUMENTS) || PyTuple_Size(given[STATE]) != N_ITEMS) {
        return PyErr_Format(PyExc_TypeError, "feed takes a stream's state and five inputs");
    }
    const long fields = PyLong_AsLong(PyTuple_GetItem(given[STATE], FIELDS));
    if (PyFloat_Check(given[X]) || PyLong_CheckExact(given[X])) {
        return fields <= MOST_FIELDS ? feed_tick(given, count, fields) : declined();
    }
    const bool plain = fields == 0 && count == TIME_TYPE && given[X] != Py_None;
    return plain && given[GROUP] == Py_None ? feed_batch(given) : declined();
}

/* add_value(address, x): add a float to an lk_moments. False, with nothing changed, if it fails. */
PyObject *add_value(PyObject *module, PyObject *const *given, Py_ssize_t count) {
    (void)module;
    if (count != 2 || !PyFloat_Check(given[1])) {
        return PyErr_Format(PyExc_TypeError, "add_value takes a state's address and a float");
    }
    const double x = PyFloat_AsDouble(given[1]);
    const lk_column column = {.values = &x, .length = 1};
    lk_moments *state = PyLong_AsVoidPtr(given[0]);
    return PyBool_FromLong(lk_moments_add(state, &column, NULL, LK_NAN_AS_STATE, NULL) == LK_OK);
}

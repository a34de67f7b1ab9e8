/* pystats._quick: a call on one plain array of doubles, served without a line of Python. On a few
 * values, checking the array and finding the plan there take several times the statistic's time. */
#include "quick.h"

/* The items of what `plan_of` returns. The plan itself comes last, to keep its address valid. */
enum { KNOWN, ADDRESS, ROLLS };

/* A call passes the public function, x, and then the values of its other parameters. */
enum { FUNCTION, X, OPTIONS };

/* The doubles of an array of one dimension, or NULL if it has another form or there is an error. */
static double *plain_values(PyObject *helpers, PyObject *array, int64_t *length) {
    if ((PyObject *)Py_TYPE(array) != PyTuple_GetItem(helpers, ARRAY_TYPE)) {
        return NULL;
    }
    PyObject *capsule = PyObject_GetAttr(array, PyTuple_GetItem(helpers, STRUCT_NAME));
    const array_interface *form = capsule == NULL ? NULL : PyCapsule_GetPointer(capsule, NULL);
    const int wanted = CONTIGUOUS | ALIGNED | NOT_SWAPPED;
    double *values = NULL;
    if (form != NULL && form->dimensions == 1 && form->kind == 'f' && form->item_size == 8 &&
        (form->flags & wanted) == wanted) {
        values = form->data;
        *length = form->shape[0];
    }
    Py_XDECREF(capsule);
    return values;
}

/* Whether the options are the scalars in `known`. The types count too, since 1, 1.0 and True are
 * equal but not all allowed. */
static bool are_same(PyObject *const *options, Py_ssize_t count, PyObject *known) {
    bool same = PyTuple_Size(known) == count;
    for (Py_ssize_t i = 0; same && i < count; i++) {
        PyObject *value = PyTuple_GetItem(known, i);
        same = options[i] == value || (Py_TYPE(options[i]) == Py_TYPE(value) &&
                                       PyObject_RichCompareBool(options[i], value, Py_EQ) == 1);
    }
    return same;
}

/* Call a helper with the arguments that were given here. */
static PyObject *pass_to(PyObject *helper, PyObject *const *given, Py_ssize_t count) {
    PyObject *arguments = PyTuple_New(count);
    if (arguments == NULL) {
        return NULL;
    }
    for (Py_ssize_t i = 0; i < count; i++) {
        PyTuple_SetItem(arguments, i, Py_NewRef(given[i]));
    }
    PyObject *result = PyObject_CallObject(helper, arguments);
    Py_DECREF(arguments);
    return result;
}

/* A new reference to the entry for these arguments, or to None if they need the general way. */
static PyObject *entry_for(PyObject *helpers, PyObject *const *given, Py_ssize_t count) {
    /* Without a GIL, another thread could free a borrowed entry by replacing it. */
    PyObject *last = PyObject_GetItem(PyTuple_GetItem(helpers, RECENT), given[FUNCTION]);
    if (last == NULL) {
        PyErr_Clear();
    } else if (are_same(given + OPTIONS, count - OPTIONS, PyTuple_GetItem(last, KNOWN))) {
        return last;
    }
    Py_XDECREF(last);
    return pass_to(PyTuple_GetItem(helpers, PLAN_OF), given, count);
}

bool report(PyObject *helpers, lk_status status, const lk_error *error) {
    if (status != LK_OK) {
        PyObject *fail = PyTuple_GetItem(helpers, FAIL);
        Py_XDECREF(PyObject_CallFunction(fail, "iy", (int)status, error->message));
        return false;
    }
    const char *warning = lk_next_warning();
    if (warning != NULL) {
        Py_XDECREF(PyObject_CallFunction(PyTuple_GetItem(helpers, WARN), "s", warning));
    }
    return warning == NULL || !PyErr_Occurred();
}

static bool run(PyObject *helpers, PyObject *entry, const lk_argument *x, double *out) {
    const lk_plan *plan = PyLong_AsVoidPtr(PyTuple_GetItem(entry, ADDRESS));
    lk_error error;
    PyThreadState *thread = PyEval_SaveThread();
    const lk_status status = lk_plan_run(plan, x, 1, 1, 1, out, &error);
    PyEval_RestoreThread(thread);
    return report(helpers, status, &error);
}

static PyObject *rolled(PyObject *helpers, PyObject *entry, const lk_argument *x) {
    int64_t length = x->column.length;
    PyObject *rows = PyLong_FromLongLong(length);
    if (rows == NULL) {
        return NULL;
    }
    PyObject *out = PyObject_CallFunctionObjArgs(PyTuple_GetItem(helpers, EMPTY), rows, NULL);
    Py_DECREF(rows);
    double *room = out == NULL ? NULL : plain_values(helpers, out, &length);
    if (room == NULL || !run(helpers, entry, x, room)) {
        Py_XDECREF(out);
        return NULL;
    }
    return out;
}

static PyObject *reduced(PyObject *helpers, PyObject *entry, const lk_argument *x) {
    double out;
    return run(helpers, entry, x, &out) ? PyFloat_FromDouble(out) : NULL;
}

/* serve(function, x, *options): the result, or else that of the helper OTHERWISE. */
static PyObject *serve(PyObject *helpers, PyObject *const *given, Py_ssize_t count) {
    if (count < OPTIONS) {
        return PyErr_Format(PyExc_TypeError, "serve takes a function and its arguments");
    }
    lk_argument x = {.name = "x"};
    x.column.values = plain_values(helpers, given[X], &x.column.length);
    if (x.column.values == NULL && PyErr_Occurred()) {
        return NULL;
    }
    PyObject *entry =
        x.column.values == NULL ? Py_NewRef(Py_None) : entry_for(helpers, given, count);
    if (entry == NULL) {
        return NULL;
    }
    PyObject *result;
    if (entry == Py_None) {
        result = pass_to(PyTuple_GetItem(helpers, OTHERWISE), given, count);
    } else {
        result = (PyTuple_GetItem(entry, ROLLS) == Py_True ? rolled : reduced)(helpers, entry, &x);
    }
    Py_DECREF(entry);
    return result;
}

/* bind(helpers): a `serve` that uses them. */
static PyObject *bind_helpers(PyObject *module, PyObject *helpers) {
    static PyMethodDef method = {"serve", (PyCFunction)(void (*)(void))serve, METH_FASTCALL, NULL};
    (void)module;
    if (!PyTuple_Check(helpers) || PyTuple_Size(helpers) != N_HELPERS) {
        return PyErr_Format(PyExc_TypeError, "bind takes a tuple of %d helpers", N_HELPERS);
    }
    return PyCFunction_NewEx(&method, helpers, NULL);
}

PyMODINIT_FUNC PyInit__quick(void) { /* NOLINT(bugprone-reserved-identifier): Python's rule. */
    static PyMethodDef methods[] = {
        {"bind", bind_helpers, METH_O, NULL},
        {"feed", (PyCFunction)(void (*)(void))feed, METH_FASTCALL, NULL},
        {"add_value", (PyCFunction)(void (*)(void))add_value, METH_FASTCALL, NULL},
        {0}};
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "pystats._quick",
                                 .m_methods = methods};
    PyObject *made = PyModule_Create(&module);
#ifdef Py_GIL_DISABLED
    if (made != NULL) {
        PyUnstable_Module_SetGIL(made, Py_MOD_GIL_NOT_USED);
    }
#endif
    return made;
}

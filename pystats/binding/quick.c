/* pystats._quick: a call on one plain array of doubles, served without a line of Python. On a few
 * values, checking the array and finding the plan there take several times the statistic's time. */
#include "quick.h"

/* The items of what `plan_of` returns. The plan itself comes last, to keep its address valid. */
enum { KNOWN, ADDRESS };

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

/* Whether the arguments after the first have the names and scalar values in `known`, in its order.
 * The types count too, since 1, 1.0 and True are equal but not all allowed. */
static bool are_same(PyObject *arguments, PyObject *known) {
    Py_ssize_t position = 0;
    PyObject *name;
    PyObject *given;
    bool same = PyDict_Size(arguments) == PyTuple_Size(known) / 2 + 1 &&
                PyDict_Next(arguments, &position, NULL, NULL);
    for (Py_ssize_t i = 0; same && PyDict_Next(arguments, &position, &name, &given); i += 2) {
        PyObject *value = PyTuple_GetItem(known, i + 1);
        same = name == PyTuple_GetItem(known, i) &&
               (given == value || (Py_TYPE(given) == Py_TYPE(value) &&
                                   PyObject_RichCompareBool(given, value, Py_EQ) == 1));
    }
    return same;
}

/* A new reference to the entry for these arguments, or to None if they need the general way. */
static PyObject *entry_for(PyObject *helpers, PyObject *name, PyObject *arguments) {
    /* Without a GIL, another thread could free a borrowed entry by replacing it. */
    PyObject *last = PyObject_GetItem(PyTuple_GetItem(helpers, RECENT), name);
    if (last == NULL) {
        PyErr_Clear();
    } else if (are_same(arguments, PyTuple_GetItem(last, KNOWN))) {
        return last;
    }
    Py_XDECREF(last);
    return PyObject_CallFunctionObjArgs(PyTuple_GetItem(helpers, PLAN_OF), name, arguments, NULL);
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
    PyObject *out = PyObject_CallFunction(PyTuple_GetItem(helpers, EMPTY), "L", (long long)length);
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

/* serve(helpers, name, arguments, rolls): the result, or None to leave it to the general way. */
static PyObject *serve(PyObject *module, PyObject *const *given, Py_ssize_t count) {
    (void)module;
    Py_ssize_t position = 0;
    PyObject *array;
    if (count != 4 || PyTuple_Size(given[0]) != N_HELPERS ||
        !PyDict_Next(given[2], &position, NULL, &array)) {
        return PyErr_Format(PyExc_TypeError, "serve takes helpers, a name, arguments and a flag");
    }
    PyObject *helpers = given[0];
    lk_argument x = {.name = "x"};
    x.column.values = plain_values(helpers, array, &x.column.length);
    if (x.column.values == NULL) {
        return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
    }
    PyObject *entry = entry_for(helpers, given[1], given[2]);
    if (entry == NULL || entry == Py_None) {
        return entry;
    }
    PyObject *result = (given[3] == Py_True ? rolled : reduced)(helpers, entry, &x);
    Py_DECREF(entry);
    return result;
}

PyMODINIT_FUNC PyInit__quick(void) { /* NOLINT(bugprone-reserved-identifier): Python's rule. */
    static PyMethodDef methods[] = {
        {"serve", (PyCFunction)(void (*)(void))serve, METH_FASTCALL, NULL},
        {"feed", (PyCFunction)(void (*)(void))feed, METH_FASTCALL, NULL},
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

/* What the functions of pystats._quick share. */
#ifndef PYSTATS_QUICK_H
#define PYSTATS_QUICK_H

#include <Python.h>

#include <libkernels/libkernels.h>

#include <stdbool.h>

/* What an array's `__array_struct__` points at, as NumPy's array interface defines it. */
typedef struct array_interface {
    int two;
    int dimensions;
    char kind;
    int item_size;
    int flags;
    Py_intptr_t *shape;
    Py_intptr_t *strides;
    double *data;
} array_interface;

enum { CONTIGUOUS = 0x1, ALIGNED = 0x100, NOT_SWAPPED = 0x200 };

/* The items of the tuple that _plain.py binds. */
enum { ARRAY_TYPE, EMPTY, STRUCT_NAME, RECENT, PLAN_OF, FAIL, WARN, OTHERWISE, N_HELPERS };

/* Raise the exception for a failure, or give any warnings. False if an exception is set. */
bool report(PyObject *helpers, lk_status status, const lk_error *error);

PyObject *feed(PyObject *module, PyObject *const *given, Py_ssize_t count);
PyObject *add_value(PyObject *module, PyObject *const *given, Py_ssize_t count);

#endif

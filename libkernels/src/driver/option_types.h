/* The types of the options that are more than a number, as kernels get them. */
#ifndef LK_DRIVER_OPTION_TYPES_H
#define LK_DRIVER_OPTION_TYPES_H

#include "core/common.h"

enum { LK_MOST_INTEGERS = 32, LK_MOST_REALS = 128, LK_LONGEST_TEXT = 255 };

/* One number, or a list of them with a field of the result for each. */
typedef struct lk_integers {
    int count;
    int64_t values[LK_MOST_INTEGERS];
} lk_integers;

typedef struct lk_reals {
    int count;
    double values[LK_MOST_REALS];
} lk_reals;

/* One time since the start of follow-up or one probability, or a list of any length. */
typedef struct lk_times {
    const char *name; /* Of the option. */
    int64_t count;
    double one;         /* NaN if it was not given. */
    double *list;       /* NULL unless a list was given. The plan frees it. */
    bool has_durations; /* Some time was written as one, such as "365d", and is now in days. */
} lk_times;

static inline double lk_time_at(const lk_times *times, int64_t index) {
    return times->list != NULL ? times->list[index] : times->one;
}

/* The label of a group, as the caller wrote it. */
typedef struct lk_label {
    enum { LK_LABEL_NONE, LK_LABEL_TEXT, LK_LABEL_INTEGER, LK_LABEL_REAL } kind;
    int64_t integer;                /* False and true are 0 and 1. */
    double real;                    /* Set for integers too. */
    char text[LK_LONGEST_TEXT + 1]; /* For a number, its digits. */
} lk_label;

/* The name of a function. */
typedef struct lk_name {
    char text[64];
} lk_name;

#endif

/* From JSON to each type of option. The declarations name these. */
#ifndef LK_REGISTRY_READERS_H
#define LK_REGISTRY_READERS_H

#include "registry/table.h"

lk_option_reader lk_read_flag;          /* int32_t; null is -1. */
lk_option_reader lk_read_choice;        /* int32_t; null is 0. */
lk_option_reader lk_read_integer;       /* int64_t; null is -1. */
lk_option_reader lk_read_count;         /* The same, but never negative unless null. */
lk_option_reader lk_read_real;          /* double; NaN is refused, so that it can stand for null. */
lk_option_reader lk_read_integer_list;  /* lk_integers */
lk_option_reader lk_read_real_list;     /* lk_reals */
lk_option_reader lk_read_span;          /* lk_span */
lk_option_reader lk_read_window;        /* The same, or months, or "since". */
lk_option_reader lk_read_elapsed;       /* An lk_times. */
lk_option_reader lk_read_probabilities; /* The same, without durations. */
lk_option_reader lk_read_label;         /* lk_label */
lk_option_reader lk_read_name;          /* lk_name */
lk_option_reader lk_read_bootstrap_seed; /* int64_t */
lk_option_reader lk_read_block;          /* int64_t */

/* Fail with "NAME is VALUE; use WANTED". */
lk_status lk_refuse_option(const lk_option *option, const lk_json *value, lk_status status,
                           const char *wanted, lk_error *error);

#endif

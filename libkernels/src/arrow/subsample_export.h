/* The results of subsampling as an Arrow struct. */
#ifndef LK_ARROW_SUBSAMPLE_EXPORT_H
#define LK_ARROW_SUBSAMPLE_EXPORT_H

#include "core/common.h"

#include <libkernels/libkernels.h>

lk_status lk_subsample_schema(struct ArrowSchema *out, lk_error *error);

/* A result that is NULL gives a row of nulls. Release `out` after a failure too. */
lk_status lk_subsample_export(lk_subsample_result *const *results, int64_t samples, double level,
                              struct ArrowArray *out, lk_error *error);

#endif

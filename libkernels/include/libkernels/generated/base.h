/* Part of base.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_BASE_H
#define LIBKERNELS_GENERATED_BASE_H

#ifdef __cplusplus
extern "C" {
#endif

/** What a NaN in the data does. Missing rows are skipped under every policy. */
typedef enum lk_nan_policy {
    /** The sample or window that holds it gives NaN. */
    LK_NAN_PROPAGATE = 0,
    /** It counts as missing. */
    LK_NAN_OMIT = 1,
    /** The call fails with LK_INVALID_ARGUMENT. */
    LK_NAN_RAISE = 2,
} lk_nan_policy;

/** What the weights mean. */
typedef enum lk_weight_kind {
    /** They are read as counts. */
    LK_WEIGHTS_UNSTATED = 0,
    /** Copies of a row. */
    LK_WEIGHTS_COUNT = 1,
    /** How much a row matters, on any scale. */
    LK_WEIGHTS_SAMPLING = 2,
} lk_weight_kind;

#ifdef __cplusplus
}
#endif

#endif

/* Part of window.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_WINDOW_H
#define LIBKERNELS_GENERATED_WINDOW_H

#ifdef __cplusplus
extern "C" {
#endif

/** Which ends of a window belong to it. */
typedef enum lk_closed {
    LK_CLOSED_RIGHT = 0,
    LK_CLOSED_LEFT = 1,
    LK_CLOSED_BOTH = 2,
    LK_CLOSED_NONE = 3,
} lk_closed;

/** Which of the rows that are tied with a row are in its window. */
typedef enum lk_ties {
    /** All of them. */
    LK_TIES_SHARED = 0,
    /** Those up to its own row. */
    LK_TIES_ORDERED = 1,
} lk_ties;

/** Without times, row i covers the rows j with i - length + lookahead < j <= i + lookahead. With
 * times t, it covers t[i] - length + lookahead < t[j] <= t[i] + lookahead, with the ends chosen
 * by `closed`. Integer and temporal times are compared exactly. They may be tied or unsorted; a
 * row whose time is missing, NaN or INT64_MIN (NumPy's NaT) is in no window, and its result is
 * missing.
 *
 * A rolling function writes one result for each row of `at`, or else of the data. A result with
 * several fields takes that many such arrays, one after another. */
typedef struct lk_window {
    size_t size;
    /** A number of rows or, on times, a length such as `"1d12h"` or `"3mo"`. None gives an
     * expanding window, and `"since"` the rows since the time before in `at`. LK_SPAN_NONE
     * stands for None. */
    lk_span length;
    /** How far the window ends after its row. It may be negative. */
    lk_span lookahead;
    /** Fewer rows that are not missing give a missing result. The default is `window` for row
     * windows, and 1 for time and expanding windows. Default: -1. */
    int64_t min_samples;
    /** The rows' times: numbers, dates, datetimes or durations, in any order. May be NULL. */
    const lk_column *by;
    /** In place of `by`: positive steps that add up to the times. May be NULL. */
    const lk_column *deltas;
    /** The times at which to report, in place of each row's own. May be NULL. */
    const lk_column *at;
    /** Which ends belong to the window. An lk_closed. Default: LK_CLOSED_RIGHT. */
    int32_t closed;
    /** Put each row in the middle of its window. Default: 0. The lookahead is then (length - 1)
     * / 2 rows, rounded down, or length / 2 in time. */
    int32_t center;
    /** Read only for a calendar window on times with a zone, whose rules libkernels does not
     * know: each time of `at`, or else of `by`, moved back by the window's months and whole
     * days on the wall clock. It has the type and tick of those times. May be NULL. */
    const lk_column *window_starts;
    /** Whether rows of one time share a window, or each ends its own and sees no later row, as
     * in pandas and on a live feed. An lk_ties. Default: LK_TIES_SHARED. */
    int32_t ties;
} lk_window;

#ifdef __cplusplus
}
#endif

#endif

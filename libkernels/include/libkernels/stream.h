/** Streams: a rolling or exponentially weighted function on rows that arrive over time.
 *
 * However the rows are cut into updates, their results equal those of one call on all of them with
 * LK_TIES_ORDERED, up to rounding. Calls on one stream from several threads take turns. */
#ifndef LIBKERNELS_STREAM_H
#define LIBKERNELS_STREAM_H

#include "plan.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lk_stream lk_stream;

/** Groups are numbered from 0, and below this. */
enum { LK_STREAM_GROUPS = 16777216 };

/** Start a stream of the function `name`, with `options` as for lk_plan_new. Free it with
 * lk_stream_free.
 * @return What lk_plan_new does; LK_INVALID_ARGUMENT also if the function does not roll, or its
 *         window looks ahead. */
LK_API lk_status lk_stream_new(const char *name, const char *options, lk_stream **out,
                               lk_error *error);

/** Free a stream. NULL is allowed. */
LK_API void lk_stream_free(lk_stream *stream);

/** The function's name, its options, and its plan for lk_plan_field. They live as long as the
 * stream. A NULL stream gives NULL. */
LK_API const char *lk_stream_function(const lk_stream *stream);
LK_API const char *lk_stream_options(const lk_stream *stream);
LK_API const lk_plan *lk_stream_plan(const lk_stream *stream);

/** Add rows, and write their results to `out`, one field after another.
 *
 * Each argument is one column, without strides between samples or offsets: "x", and as needed "y",
 * "weights", "by" and "group", which holds numbers of type LK_INT64. Each group has windows of its
 * own. The first rows fix which of these the stream takes. A calendar window on LK_INSTANT times
 * needs "window_starts" too. A row without a time or a group is skipped, and its result is missing.
 *
 * After any failure the stream is as it was, and the contents of `out` are unspecified.
 * @return LK_OK; LK_INVALID_ARGUMENT for a time before its group's last, or for what the function
 *         refuses; LK_INVALID_TYPE; LK_OUT_OF_MEMORY; LK_INTERRUPTED. */
LK_API lk_status lk_stream_update(lk_stream *stream, const lk_argument *arguments,
                                  int64_t n_arguments, double *out, lk_error *error);

/** Write a checkpoint, which every later release reads, if `capacity` bytes hold it. Returns the
 * size that it takes either way, or 0 for a NULL stream.
 *
 * `note` is stored with it, for whatever the caller needs in order to resume, such as the names of
 * the groups or a position in the feed. */
LK_API int64_t lk_stream_save(lk_stream *stream, lk_bytes note, uint8_t *bytes, int64_t capacity);

/** Resume from a checkpoint. Free the stream with lk_stream_free. Unless `note` is NULL, it is set
 * to the part of `bytes` that holds the note.
 * @return LK_INVALID_ARGUMENT if the bytes are cut short, altered or from a newer release;
 *         LK_OUT_OF_MEMORY. */
LK_API lk_status lk_stream_load(const uint8_t *bytes, int64_t size, lk_stream **out, lk_bytes *note,
                                lk_error *error);

#ifdef __cplusplus
}
#endif
#endif

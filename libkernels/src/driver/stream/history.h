/* What a stream remembers of one group: the rows that later windows may hold, and a state. */
#ifndef LK_DRIVER_STREAM_HISTORY_H
#define LK_DRIVER_STREAM_HISTORY_H

#include "driver/incremental.h"

/* The columns of a history. The starts of calendar windows are set only for the added rows. */
typedef enum lk_plane {
    LK_PLANE_X,
    LK_PLANE_Y,
    LK_PLANE_WEIGHTS,
    LK_PLANE_TIMES,
    LK_PLANE_STARTS,
    LK_PLANES
} lk_plane;

/* What all histories of a stream have in common. */
typedef struct lk_layout {
    bool has[LK_PLANES];
    int32_t time_type; /* An lk_type. */
    int64_t tick;
    int64_t carried; /* Doubles in a state. */
    int64_t width;   /* The columns of x if it is a matrix, and else 0. */
} lk_layout;

static inline int64_t lk_columns_in(const lk_layout *layout, int plane) {
    return plane == LK_PLANE_X && layout->width > 0 ? layout->width : layout->has[plane];
}

/* A row in which any column is missing has lk_missing() as its x, and 1 as its y and weight. Rows
 * are numbered from the first that is held. An update adds its own after those, where they are not
 * yet part of the history, so that dropping them undoes it. */
typedef struct lk_history {
    double *planes[LK_PLANES]; /* From row 0 on. The times are int64_t unless they are real. */
    double *block;
    int64_t capacity; /* Rows in each plane of the block. */
    int64_t held;     /* After the first update at least 1, for the sake of the last time. */
    int64_t added;
    int64_t first_added; /* Where the update lists the group's rows. */
    lk_wide wide;        /* If x is a matrix, the first planes of the block are its columns. */
    /* For joins.c: */
    int64_t split;
    int64_t joined;
    double *stacks;
    int64_t stacks_capacity;
    bool stacks_are_filled;
    double state[];
} lk_history;

/* NULL if memory runs out. */
lk_history *lk_history_new(const lk_layout *layout);
void lk_history_free(lk_history *history);

/* Make room for the added rows. */
lk_status lk_history_reserve(lk_history *history, const lk_layout *layout, lk_error *error);

/* Whether times lie side by side and in order, and none is missing or infinite. */
bool lk_are_plain_times(const lk_column *by);

/* Copy the added rows from a checked call: those in `rows`, or if that is NULL its first. Refuse a
 * time that is before the one above it, or that the layout's type cannot hold. */
lk_status lk_history_add(lk_history *history, const lk_layout *layout, const lk_call *call,
                         const int64_t *rows, lk_error *error);

/* Make the added rows part of the history, and forget those before row `first`. */
void lk_history_commit(lk_history *history, const lk_layout *layout, int64_t first);

/* Rows `first` to `first + count - 1` as columns. If any is missing, `bits` takes the validity of
 * x, and needs count / 8 + 1 bytes. */
lk_sample lk_history_sample(const lk_history *history, int64_t first, int64_t count, uint8_t *bits);

/* Whether the times can be held exactly in another layout's type and tick, and converting them. */
bool lk_history_fits(const lk_history *history, const lk_layout *from, const lk_layout *to);
void lk_history_convert(lk_history *history, const lk_layout *from, const lk_layout *to);

#endif

/* The mean over a box is a rolling mean along each axis in turn. Unlike a table of cumulative sums
 * it never subtracts, so a spike or an infinity reaches only the blocks that hold it. */
#include "stats/subsample/means.h"

#include "core/error.h"
#include "core/threads.h"
#include "stats/subsample/cumulative.h"

#include <stdlib.h>

typedef struct box {
    int64_t start; /* Relative to a block's corner. */
    lk_point sides;
    bool absorbed; /* It was merged into a box that starts earlier. */
} box;

typedef struct job {
    const lk_region *region;
    const lk_blocks *blocks;
    const lk_statistic *mean;
    box *boxes;
    int64_t count;
    double *stages[LK_AXES]; /* The means along this axis and all later ones, once needed. */
    lk_error *error;
} job;

/* Boxes with the same sides come together, and those with the same last sides next to them. */
static int compare_boxes(const void *first, const void *second) {
    const box *a = first;
    const box *b = second;
    for (int axis = LK_AXES - 1; axis >= 0; axis--) {
        if (a->sides.along[axis] != b->sides.along[axis]) {
            return a->sides.along[axis] < b->sides.along[axis] ? -1 : 1;
        }
    }
    return (a->start > b->start) - (a->start < b->start);
}

/* Merge boxes of equal sides that are adjacent along `axis`. Each must have a side of 1 along
 * it. */
static void stack_boxes(job *work, int axis) {
    const lk_point grid = work->region->grid;
    int64_t kept = 0;
    qsort(work->boxes, (size_t)work->count, sizeof *work->boxes, compare_boxes);
    for (int64_t i = 0; i < work->count; i++) {
        if (work->boxes[i].absorbed) {
            continue;
        }
        box merged = work->boxes[i];
        box next = merged;
        const int64_t longest = grid.along[axis] - lk_place_of(grid, merged.start).along[axis];
        for (; merged.sides.along[axis] < longest; merged.sides.along[axis]++) {
            next.start += lk_pitch(grid, axis);
            box *found = bsearch(&next, work->boxes + i, (size_t)(work->count - i), sizeof next,
                                 compare_boxes);
            if (found == NULL) {
                break;
            }
            found->absorbed = true;
        }
        work->boxes[kept++] = merged;
    }
    work->count = kept;
}

/* The means of the box at every site. The stages that it shares with `previous` are there already.
 */
static lk_status roll_box(job *work, const box *next, const box *previous, const double **means) {
    const lk_point grid = work->region->grid;
    bool shared = previous != NULL;
    *means = work->region->values;
    for (int axis = LK_AXES - 1; axis >= 0; axis--) {
        const int64_t side = next->sides.along[axis];
        shared = shared && previous->sides.along[axis] == side;
        if (side > 1 && work->stages[axis] == NULL) {
            work->stages[axis] = lk_alloc(lk_volume(grid), sizeof **means);
            LK_TRY(work->stages[axis] == NULL ? LK_NO_MEMORY(work->error) : LK_OK);
        }
        if (side > 1 && !shared) {
            LK_TRY(work->mean->roll(work->mean->context, *means, grid, axis, side,
                                    work->stages[axis], work->error));
        }
        *means = side > 1 ? work->stages[axis] : *means;
    }
    return lk_poll(work->error);
}

static lk_status add_boxes(job *work, double *out) {
    const lk_runs *corners = &work->blocks->corners;
    for (const box *next = work->boxes; next < work->boxes + work->count; next++) {
        const double *means;
        LK_TRY(roll_box(work, next, next == work->boxes ? NULL : next - 1, &means));
        const double proportion =
            (double)lk_volume(next->sides) / (double)work->blocks->shape.total;
        for (const lk_run *run = corners->at; run < corners->at + corners->count; run++) {
            const double *from = means + run->start + next->start;
            double *to = out + run->before;
            for (int64_t i = 0; i < run->length; i++) {
                to[i] = (next == work->boxes ? 0 : to[i]) + proportion * from[i];
            }
        }
    }
    return LK_OK;
}

lk_status lk_overlapping_means(const lk_region *region, const lk_blocks *blocks,
                               const lk_statistic *mean, double *out, lk_error *error) {
    job work = {region, blocks, mean, .count = blocks->shape.count, .error = error};
    work.boxes = lk_alloc(work.count, sizeof *work.boxes);
    if (work.boxes == NULL) {
        return LK_NO_MEMORY(error);
    }
    for (int64_t i = 0; i < work.count; i++) {
        work.boxes[i] = (box){blocks->shape.at[i].start, {{1, 1, blocks->shape.at[i].length}}};
    }
    stack_boxes(&work, 1);
    stack_boxes(&work, 0);
    qsort(work.boxes, (size_t)work.count, sizeof *work.boxes, compare_boxes);
    bool done = false;
    lk_status status =
        work.count > 1 ? lk_means_by_differences(region, blocks, out, &done, error) : LK_OK;
    if (status == LK_OK && !done) {
        status = add_boxes(&work, out);
    }
    for (int axis = 0; axis < LK_AXES; axis++) {
        lk_free(work.stages[axis]);
    }
    lk_free(work.boxes);
    return status;
}

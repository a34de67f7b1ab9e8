#include "stats/subsample/dyadic_means.h"

#include "core/error.h"
#include "core/threads.h"
#include "stats/subsample/sums.h"

enum { BLOCKS_BETWEEN_POLLS = 1 << 20 };

/* Where each of a block's 2^d parts starts, relative to its corner. Returns how many there are. */
static int list_parts(const lk_region *region, int64_t half, int64_t *offsets) {
    int count = 1;
    offsets[0] = 0;
    for (int axis = LK_AXES - 1; axis >= 0; axis--) {
        if (region->box.along[axis] > 1) {
            for (int i = 0; i < count; i++) {
                offsets[count + i] = offsets[i] + half * lk_pitch(region->grid, axis);
            }
            count *= 2;
        }
    }
    return count;
}

/* The number of the block whose corner is `site`. Sites ascend, so `*run` only moves forward. */
static int64_t block_at(const lk_blocks *blocks, int64_t site, const lk_run **run) {
    while (*run + 1 < blocks->corners.at + blocks->corners.count && (*run)[1].start <= site) {
        ++*run;
    }
    return (*run)->before + (site - (*run)->start) / blocks->shift;
}

/* No part has a lower number than its block, so nothing is overwritten before it is read. */
lk_status lk_dyadic_means(const lk_region *region, const lk_blocks *smaller,
                          const lk_blocks *blocks, double *means, lk_error *error) {
    int64_t offsets[LK_MOST_SUBBLOCKS];
    const lk_run *cursors[LK_MOST_SUBBLOCKS];
    const int count = list_parts(region, smaller->side, offsets);
    for (int i = 0; i < count; i++) {
        cursors[i] = smaller->corners.at;
    }
    int64_t polled = 0;
    for (int64_t r = 0; r < blocks->corners.count; r++) {
        const lk_run run = blocks->corners.at[r];
        for (int64_t done = 0; done < run.length; done += BLOCKS_BETWEEN_POLLS) {
            const int64_t corner = run.start + done * blocks->shift;
            const double *parts[LK_MOST_SUBBLOCKS];
            for (int i = 0; i < count; i++) {
                parts[i] = means + block_at(smaller, corner + offsets[i], &cursors[i]);
            }
            LK_DISPATCH(lk_means_of_parts)(parts, count, blocks->shift / smaller->shift,
                                           lk_min(BLOCKS_BETWEEN_POLLS, run.length - done),
                                           means + run.before + done);
            if (run.before + done - polled >= BLOCKS_BETWEEN_POLLS) {
                polled = run.before + done;
                LK_TRY(lk_poll(error));
            }
        }
    }
    return LK_OK;
}

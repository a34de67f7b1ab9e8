/* The sites that have a value, on a grid of three axes. A series or a plane has leading sides of 1.
 */
#ifndef LK_SUBSAMPLE_REGION_H
#define LK_SUBSAMPLE_REGION_H

#include "core/column.h"
#include "stats/subsample/runs.h"

#include <libkernels/subsample.h>

enum { LK_AXES = 3 };

typedef struct lk_point {
    int64_t along[LK_AXES];
} lk_point;

typedef struct lk_region {
    const double *values; /* For the whole grid. Those outside the region may be anything. */
    double *owned;        /* The values, if they are a copy. */
    lk_runs sites;        /* No run crosses the end of a line. */
    lk_point grid;        /* Its sides. */
    lk_point origin;      /* The first corner of the region's bounding box, */
    lk_point box;         /* and its sides. */
    int dimensions;       /* How many of those exceed 1, but at least 1. */
} lk_region;

/* Read x and the options that place it: grid, coords, mask and nan_policy. The region may borrow
 * from x. Free it after a failure too. */
lk_status lk_region_of(const lk_column *x, const lk_subsample_options *options, lk_region *region,
                       lk_error *error);

/* Turn a series into the series of its values alone, in which those on either side of a gap are
 * neighbours. */
lk_status lk_region_close_gaps(lk_region *region, lk_error *error);

void lk_region_free(lk_region *region);

static inline int64_t lk_volume(lk_point sides) {
    return sides.along[0] * sides.along[1] * sides.along[2];
}

static inline int64_t lk_longest(lk_point sides) {
    return lk_max(sides.along[0], lk_max(sides.along[1], sides.along[2]));
}

/* Whether the region is a field with a side too short for a block of this one. */
static inline bool lk_is_narrow(const lk_region *region, int64_t side) {
    bool narrow = false;
    for (int axis = 0; axis < LK_AXES; axis++) {
        narrow = narrow || (region->box.along[axis] > 1 && region->box.along[axis] < side);
    }
    return narrow && region->dimensions > 1;
}

static inline bool lk_is_series_with_gaps(const lk_region *region) {
    return region->dimensions == 1 && region->sites.total < lk_longest(region->box);
}

static inline int64_t lk_site_at(lk_point grid, lk_point place) {
    return (place.along[0] * grid.along[1] + place.along[1]) * grid.along[2] + place.along[2];
}

static inline lk_point lk_place_of(lk_point grid, int64_t site) {
    const int64_t line = site / grid.along[2];
    return (lk_point){{line / grid.along[1], line % grid.along[1], site % grid.along[2]}};
}

/* The difference in site index between neighbours along an axis. */
static inline int64_t lk_pitch(lk_point grid, int axis) {
    return (axis < 1 ? grid.along[1] : 1) * (axis < 2 ? grid.along[2] : 1);
}

#endif

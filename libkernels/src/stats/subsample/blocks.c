#include "stats/subsample/blocks.h"

#include "core/error.h"
#include "core/threads.h"

/* The sides of a block, which is flat where the region is. */
static lk_point sides_of(const lk_region *region, int64_t side) {
    lk_point sides;
    for (int axis = 0; axis < LK_AXES; axis++) {
        sides.along[axis] = region->box.along[axis] > 1 ? side : 1;
    }
    return sides;
}

/* Find every site at which a cube fits in the region. This is the erosion of the region by the
 * cube. */
static lk_status find_fitting_corners(const lk_region *region, lk_point sides, lk_runs *fitting,
                                      lk_error *error) {
    for (int64_t i = 0; i < region->sites.count; i++) {
        const lk_run run = region->sites.at[i];
        LK_TRY(lk_runs_add(fitting, run.start, run.length - sides.along[2] + 1, error));
    }
    for (int axis = 0; axis < 2; axis++) {
        LK_TRY(lk_runs_erode(fitting, lk_pitch(region->grid, axis), sides.along[axis], error));
    }
    /* Lines that follow each other may be the last of one plane and the first of the next. */
    const int64_t count = fitting->count;
    fitting->count = fitting->total = 0;
    for (int64_t i = 0; i < count; i++) {
        const lk_run run = fitting->at[i];
        if (lk_place_of(region->grid, run.start).along[1] + sides.along[1] <=
            region->grid.along[1]) {
            LK_TRY(lk_runs_add(fitting, run.start, run.length, error));
        }
    }
    return LK_OK;
}

static lk_status pick_corners(const lk_region *region, const lk_runs *fitting, lk_blocks *blocks,
                              lk_error *error) {
    const int64_t shift = blocks->shift;
    for (int64_t i = 0; i < fitting->count; i++) {
        const lk_run run = fitting->at[i];
        const lk_point place = lk_place_of(region->grid, run.start);
        int64_t to_next[LK_AXES];
        for (int axis = 0; axis < LK_AXES; axis++) {
            to_next[axis] =
                (shift - (place.along[axis] - region->origin.along[axis]) % shift) % shift;
        }
        if (to_next[0] == 0 && to_next[1] == 0 && to_next[2] < run.length) {
            LK_TRY(lk_runs_add(&blocks->corners, run.start + to_next[2],
                               lk_ceil_div(run.length - to_next[2], shift), error));
        }
    }
    return LK_OK;
}

static lk_status place_blocks(const lk_region *region, lk_runs *fitting, lk_blocks *blocks,
                              lk_error *error) {
    const lk_point sides = sides_of(region, blocks->side);
    LK_TRY(find_fitting_corners(region, sides, fitting, error));
    LK_TRY(pick_corners(region, fitting, blocks, error));
    blocks->effective_count = (double)blocks->corners.total;
    if (blocks->shift < blocks->side && fitting->count > 0) {
        for (int axis = LK_AXES - 1; axis >= 0; axis--) {
            LK_TRY(lk_runs_dilate(fitting, lk_pitch(region->grid, axis), sides.along[axis], error));
        }
        blocks->effective_count =
            fmin(blocks->effective_count, (double)fitting->total / (double)lk_volume(sides));
    }
    return LK_OK;
}

lk_status lk_blocks_place(const lk_region *region, int64_t side, int64_t shift, lk_blocks *blocks,
                          lk_error *error) {
    lk_blocks_free(blocks);
    blocks->side = side;
    blocks->shift = shift;
    if (side > lk_longest(region->box)) {
        return LK_OK;
    }
    lk_runs fitting = {0};
    const lk_status status = place_blocks(region, &fitting, blocks, error);
    lk_runs_free(&fitting);
    return status;
}

/* Whether the site under `offset`, when a block is stretched over the box's longest side, is in the
 * region. Offsets come in C order, so `*run` only moves forward. */
static bool in_template(const lk_region *region, int64_t side, lk_point offset,
                        const lk_run **run) {
    lk_point place = region->origin;
    for (int axis = 0; axis < LK_AXES; axis++) {
        if (region->box.along[axis] > 1) {
            const int64_t along =
                (2 * offset.along[axis] + 1) * lk_longest(region->box) / (2 * side);
            if (along >= region->box.along[axis]) {
                return false;
            }
            place.along[axis] += along;
        }
    }
    const int64_t site = lk_site_at(region->grid, place);
    while (*run < region->sites.at + region->sites.count - 1 && lk_run_end(**run) <= site) {
        ++*run;
    }
    return (*run)->start <= site && site < lk_run_end(**run);
}

lk_status lk_blocks_shape(const lk_region *region, bool scaled, lk_blocks *blocks,
                          lk_error *error) {
    const lk_point sides = sides_of(region, blocks->side);
    const lk_run *run = region->sites.at;
    for (int64_t first = 0; first < lk_volume(sides); first += sides.along[2]) {
        lk_point offset = lk_place_of(sides, first);
        const int64_t line = lk_site_at(region->grid, offset);
        if (!scaled || region->dimensions == 1) {
            LK_TRY(lk_runs_add(&blocks->shape, line, sides.along[2], error));
            continue;
        }
        for (; offset.along[2] < sides.along[2]; offset.along[2]++) {
            if (in_template(region, blocks->side, offset, &run)) {
                LK_TRY(lk_runs_join(&blocks->shape, line + offset.along[2], 1, line, error));
            }
        }
    }
    return LK_OK;
}

void lk_blocks_free(lk_blocks *blocks) {
    lk_runs_free(&blocks->corners);
    lk_runs_free(&blocks->shape);
    *blocks = (lk_blocks){0};
}

static lk_status gives_two(const lk_region *region, int64_t side, int64_t shift, bool *found,
                           lk_error *error) {
    lk_blocks blocks = {0};
    const lk_status status = lk_blocks_place(region, side, shift, &blocks, error);
    *found = blocks.corners.total >= 2;
    lk_blocks_free(&blocks);
    return status == LK_OK ? lk_poll(error) : status;
}

/* Non-overlapping blocks may fit at one side and not at a smaller one, so sides are tried from the
 * largest down. If two overlapping blocks fit at some side, two separate ones fit at a third of it.
 * So shorter runs than that can be ignored. */
static lk_status largest_separate(const lk_region *region, int64_t *side, lk_error *error) {
    lk_region wide = *region;
    wide.sites = (lk_runs){0};
    const int64_t least = sides_of(region, *side / 3).along[2];
    lk_status status = LK_OK;
    for (int64_t i = 0; i < region->sites.count && status == LK_OK; i++) {
        const lk_run run = region->sites.at[i];
        status = lk_runs_add(&wide.sites, run.start, run.length >= least ? run.length : 0, error);
    }
    *side = lk_min(*side, lk_longest(region->box) / 2);
    bool found = false;
    while (*side > 1 && !found && status == LK_OK) {
        status = gives_two(&wide, *side, *side, &found, error);
        *side -= !found;
    }
    lk_runs_free(&wide.sites);
    return status;
}

lk_status lk_largest_side(const lk_region *region, bool overlap, int64_t *side, lk_error *error) {
    *side = 0;
    for (int64_t too_large = lk_longest(region->box) + 1; too_large - *side > 1;) {
        const int64_t middle = *side + (too_large - *side) / 2;
        bool found;
        LK_TRY(gives_two(region, middle, 1, &found, error));
        *(found ? side : &too_large) = middle;
    }
    return overlap || *side == 0 ? LK_OK : largest_separate(region, side, error);
}

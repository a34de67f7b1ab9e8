/* Where the blocks of a region lie, and which of their sites the statistic sees. */
#ifndef LK_SUBSAMPLE_BLOCKS_H
#define LK_SUBSAMPLE_BLOCKS_H

#include "stats/subsample/region.h"

/* Initialize it as {0}, and free it after a failure too. */
typedef struct lk_blocks {
    int64_t side;
    int64_t shift;          /* The distance between neighbouring blocks. */
    lk_runs corners;        /* The blocks' first sites. Those of one run are `shift` sites apart. */
    double effective_count; /* The sites that the blocks cover, over the sites in one block. */
    lk_runs shape;          /* The sites that the statistic sees, relative to a corner. */
} lk_blocks;

/* Place cubes `shift` apart, starting at the first corner of the bounding box, and keep those that
 * lie entirely in the region. */
lk_status lk_blocks_place(const lk_region *region, int64_t side, int64_t shift, lk_blocks *blocks,
                          lk_error *error);

/* Set the shape of placed blocks: the full cube or, if `scaled`, the template, which is the region
 * shrunk to fit the cube. */
lk_status lk_blocks_shape(const lk_region *region, bool scaled, lk_blocks *blocks, lk_error *error);

void lk_blocks_free(lk_blocks *blocks);

/* The largest side that gives two blocks or more, or 0. */
lk_status lk_largest_side(const lk_region *region, bool overlap, int64_t *side, lk_error *error);

#endif

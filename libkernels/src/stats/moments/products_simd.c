#include "simd/vec.h"
#include "stats/moments/products.h"

enum {
    /* A tile of sums stays in the registers, beside the values that it multiplies. */
    TILE_HEIGHT = LK_LANES == 8 ? 5 : 4,
    TILE_WIDTH = LK_LANES == 8 ? 4 : 3,
    /* So many rows of a tile's left columns stay in the L1 cache, */
    ROWS_AT_ONCE = 512,
    /* and of so many right columns in the L2 cache. */
    PANEL_WIDTH = LK_LANES == 8 ? 192 : 96
};

/* Column j, or past the last one that again. */
static const double *column_at(const lk_planes *planes, int64_t j) {
    return planes->values + lk_min(j, planes->columns - 1) * planes->pitch;
}

/* Add the products of the left columns, from `top` on, with the columns from `first` on. */
LK_INLINE void add_tile(const lk_planes *planes, const double *left, int64_t top, int64_t first,
                        double *triangle) {
    const double *right[TILE_WIDTH];
    lk_vec sums[TILE_HEIGHT][TILE_WIDTH];
    LK_UNROLL
    for (int j = 0; j < TILE_WIDTH; j++) {
        right[j] = column_at(planes, first + j);
        LK_UNROLL
        for (int i = 0; i < TILE_HEIGHT; i++) {
            sums[i][j] = lk_vec_zero();
        }
    }
    for (int64_t row = 0; row < planes->rows; row += LK_LANES) {
        LK_UNROLL
        for (int i = 0; i < TILE_HEIGHT; i++, left += LK_LANES) {
            const lk_vec own = lk_vec_load(left);
            LK_UNROLL
            for (int j = 0; j < TILE_WIDTH; j++) {
                sums[i][j] = lk_vec_mul_add(own, lk_vec_load(right[j] + row), sums[i][j]);
            }
        }
    }
    LK_UNROLL
    for (int i = 0; i < TILE_HEIGHT; i++) {
        const int64_t own = top + i;
        LK_UNROLL
        for (int j = 0; j < TILE_WIDTH; j++) {
            if (own < planes->columns && first + j <= own) {
                triangle[own * (own + 1) / 2 + first + j] += lk_vec_reduce_add(sums[i][j]);
            }
        }
    }
}

/* Weight a tile's left columns, and lay their vectors out in the order in which they are read. */
static void pack_left(const lk_planes *planes, const double *weights, int64_t top, double *left) {
    for (int64_t i = 0; i < TILE_HEIGHT; i++) {
        const double *column = column_at(planes, top + i);
        for (int64_t row = 0; row < planes->rows; row += LK_LANES) {
            const lk_vec own = lk_vec_load(column + row);
            lk_vec_store(left + row * TILE_HEIGHT + i * LK_LANES,
                         weights == NULL ? own : lk_vec_mul(own, lk_vec_load(weights + row)));
        }
    }
}

void LK_PER_ISA(lk_sum_products)(const lk_planes *planes, const double *weights, double *triangle) {
    const int64_t columns = planes->columns;
    _Alignas(64) double left[TILE_HEIGHT * ROWS_AT_ONCE];
    memset(triangle, 0, (size_t)(columns * (columns + 1) / 2) * sizeof *triangle);
    for (int64_t row = 0; row < planes->rows; row += ROWS_AT_ONCE) {
        const lk_planes part = {planes->values + row, planes->pitch,
                                lk_min(ROWS_AT_ONCE, planes->rows - row), planes->columns};
        for (int64_t panel = 0; panel < columns; panel += PANEL_WIDTH) {
            for (int64_t top = panel; top < columns; top += TILE_HEIGHT) {
                const int64_t end = lk_min(lk_min(panel + PANEL_WIDTH, top + TILE_HEIGHT), columns);
                pack_left(&part, weights == NULL ? NULL : weights + row, top, left);
                for (int64_t first = panel; first < end; first += TILE_WIDTH) {
                    add_tile(&part, left, top, first, triangle);
                }
            }
        }
    }
}

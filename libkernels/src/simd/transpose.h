/* Transposing short samples of one length into rows of vectors, with a sample in each lane. */
#ifndef LK_SIMD_TRANSPOSE_H
#define LK_SIMD_TRANSPOSE_H

#include "simd/vec.h"

/* Lane l of rows[r] takes streams[l][r * stride], for r < n. */
static inline void lk_load_in_lanes(const double *const *streams, int64_t stride, int64_t n,
                                    lk_vec *rows) {
    bool adjacent = true;
    for (int lane = 1; lane < LK_LANES; lane++) {
        adjacent &= streams[lane] == streams[lane - 1] + 1;
    }
    if (adjacent) {
        for (int64_t r = 0; r < n; r++) {
            rows[r] = lk_vec_load(streams[0] + r * stride);
        }
    } else if (stride == 1 && n >= LK_LANES) {
        for (int64_t r = 0; r < n; r += LK_LANES) {
            const int64_t from = lk_min(r, n - LK_LANES);
            lk_vec_load_transposed(streams, from, rows + from);
        }
    } else {
        for (int64_t r = 0; r < n; r++) {
            LK_UNROLL
            for (int lane = 0; lane < LK_LANES; lane++) {
                ((double *)rows)[r * LK_LANES + lane] = streams[lane][r * stride];
            }
        }
    }
}

#endif

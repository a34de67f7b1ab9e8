/* The loops here are plain ones, which the compiler turns into vector code for each instruction
 * set. */
#include "driver/arrays/convert.h"

#include "driver/scan.h"
#include "simd/float32.h"

enum {
    /* A tile that is contiguous along its outer run is transposed in pieces of this size. */
    PIECE_LINES = 8,
    PIECE_LENGTH = 128,
    /* How many lines, or listed elements, ahead of the copy memory is prefetched. */
    LINES_AHEAD = 16,
    LISTED_AHEAD = 24,
    CACHE_LINE = 64
};

/* Prefetch the start of a line, after which the processor goes on by itself. */
static void prefetch_line(const void *values, int64_t size, int64_t offset, int64_t count) {
    const int64_t bytes = lk_min(count * size, 8 * CACHE_LINE);
    for (int64_t byte = 0; byte < bytes + CACHE_LINE - 1; byte += CACHE_LINE) {
        LK_PREFETCH_AT((const char *)values, offset * size + lk_min(byte, bytes - 1));
    }
}

/* Run STEP(i, offset) for each offset of a run into `array`, with a loop for each kind of run. */
#define FOR_EACH_OFFSET(array, run, STEP)                                                          \
    if ((run).list != NULL) {                                                                      \
        for (int64_t i = 0; i < (run).count; i++) {                                                \
            const int64_t ahead = lk_min(i + LISTED_AHEAD, (run).count - 1);                       \
            LK_PREFETCH((array) + (run).first + (run).list[ahead] * (run).stride);                 \
            STEP(i, (run).first + (run).list[i] * (run).stride);                                   \
        }                                                                                          \
    } else if ((run).stride == 1) {                                                                \
        for (int64_t i = 0; i < (run).count; i++) {                                                \
            STEP(i, (run).first + i);                                                              \
        }                                                                                          \
    } else {                                                                                       \
        for (int64_t i = 0; i < (run).count; i++) {                                                \
            STEP(i, (run).first + i * (run).stride);                                               \
        }                                                                                          \
    }

static void load_line(const void *values, int32_t type, lk_run run, double *restrict to) {
#define STEP(i, offset) to[i] = (double)from[offset]
#define CASE(name, c_type)                                                                         \
    case name: {                                                                                   \
        const c_type *from = values;                                                               \
        FOR_EACH_OFFSET(from, run, STEP)                                                           \
        break;                                                                                     \
    }
    switch (type) {
        LK_NUMBER_TYPES(CASE) /* NOLINT(bugprone-branch-clone,bugprone-signed-char-misuse) */
    default:
        break;
    }
#undef CASE
#undef STEP
}

/* Rounding keeps the top 23 bits of a NaN's payload, so that of a missing result is moved there. */
LK_INLINE float rounded(double result) {
    const uint64_t bits = lk_to_bits(result);
    const uint64_t marked = LK_MISSING_BITS << 29 | (LK_MISSING_BITS & ~(uint64_t)UINT32_MAX);
    return (float)lk_from_bits(bits == LK_MISSING_BITS ? marked : bits);
}

static void store_line(void *values, int32_t type, lk_run run, const double *restrict from) {
    if (type == LK_FLOAT32) {
        float *to = values;
#define STEP(i, offset) to[offset] = rounded(from[i])
        FOR_EACH_OFFSET(to, run, STEP)
#undef STEP
    } else {
        double *to = values;
#define STEP(i, offset) to[offset] = from[i]
        FOR_EACH_OFFSET(to, run, STEP)
#undef STEP
    }
}

/* One copy in either direction. `doubles` is only read if it `stores`. */
typedef struct transfer {
    void *array;
    int32_t type;
    bool stores;
} transfer;

/* Copy the lines `first` to `first + count - 1` of `lines`, each of which extends `along` a run. */
static void copy_lines(transfer how, const lk_run *lines, int64_t first, int64_t count,
                       const lk_run *along, double *doubles, int64_t pitch) {
    const int64_t size = lk_number_size(how.type);
    const bool prefetches = lk_run_is_contiguous(along);
    for (int64_t line = first; line < first + count; line++, doubles += pitch) {
        if (prefetches && line + LINES_AHEAD < lines->count) {
            prefetch_line(how.array, size, lk_run_offset(lines, line + LINES_AHEAD) + along->first,
                          along->count);
        }
        lk_run run = *along;
        run.first += lk_run_offset(lines, line);
        if (how.stores) {
            store_line(how.array, how.type, run, doubles);
        } else {
            load_line(how.array, how.type, run, doubles);
        }
    }
}

static void copy_transposed(transfer how, const lk_run *outer, const lk_run *inner, double *doubles,
                            int64_t pitch) {
    _Alignas(64) double piece[PIECE_LINES * PIECE_LENGTH];
    for (int64_t a = 0; a < outer->count; a += PIECE_LENGTH) {
        const lk_run along = {outer->first + a, 1, lk_min(PIECE_LENGTH, outer->count - a)};
        for (int64_t b = 0; b < inner->count; b += PIECE_LINES) {
            const int64_t lines = lk_min(PIECE_LINES, inner->count - b);
            double *corner = doubles + a * pitch + b;
            if (how.stores) {
                LK_PER_ISA(lk_transpose)(corner, pitch, piece, PIECE_LENGTH, along.count, lines);
            }
            copy_lines(how, inner, b, lines, &along, piece, PIECE_LENGTH);
            if (!how.stores) {
                LK_PER_ISA(lk_transpose)(piece, PIECE_LENGTH, corner, pitch, lines, along.count);
            }
        }
    }
}

/* Load LK_LANES lines of `count` adjacent floats, a square at a time through the registers. */
LK_INLINE void load_squares(const void *values, bool single, const int64_t *starts, int64_t count,
                            double *to, int64_t pitch) {
    for (int64_t next = 0; next < count; next += LK_LANES) {
        const int64_t a = lk_min(next, count - LK_LANES);
        lk_vec lines[LK_LANES];
        double *streams[LK_LANES];
        LK_UNROLL
        for (int lane = 0; lane < LK_LANES; lane++) {
            lines[lane] = single ? lk_vec_load_float32((const float *)values + starts[lane] + a)
                                 : lk_vec_load((const double *)values + starts[lane] + a);
            streams[lane] = to + (a + lane) * pitch;
        }
        lk_vec_store_transposed(streams, 0, lines);
    }
}

/* The quicker way to load floats, if both runs fill a vector. The last squares overlap. */
static void load_transposed(transfer how, const lk_run *outer, const lk_run *inner, double *to,
                            int64_t pitch) {
    const int64_t size = lk_number_size(how.type);
    for (int64_t a = 0; a < outer->count; a += PIECE_LENGTH) {
        const int64_t first = lk_min(a, outer->count - LK_LANES);
        const int64_t count = lk_min(PIECE_LENGTH, outer->count - first);
        for (int64_t next = 0; next < inner->count; next += LK_LANES) {
            const int64_t b = lk_min(next, inner->count - LK_LANES);
            int64_t starts[LK_LANES];
            for (int lane = 0; lane < LK_LANES; lane++) {
                starts[lane] = outer->first + first + lk_run_offset(inner, b + lane);
                if (next + lane + LINES_AHEAD < inner->count) {
                    const int64_t ahead = lk_run_offset(inner, next + lane + LINES_AHEAD);
                    prefetch_line(how.array, size, outer->first + first + ahead, count);
                }
            }
            if (how.type == LK_FLOAT32) {
                load_squares(how.array, true, starts, count, to + first * pitch + b, pitch);
            } else {
                load_squares(how.array, false, starts, count, to + first * pitch + b, pitch);
            }
        }
    }
}

static void copy_tile(transfer how, const lk_run *outer, const lk_run *inner, double *doubles,
                      int64_t pitch) {
    const bool by_lines = lk_run_is_contiguous(inner);
    if (by_lines && outer->list == NULL && outer->stride == inner->count && pitch == inner->count) {
        const lk_run one_line = {outer->first, 0, 1};
        const lk_run all = {inner->first, 1, outer->count * inner->count};
        copy_lines(how, &one_line, 0, 1, &all, doubles, 0);
    } else if (!by_lines && lk_run_is_contiguous(outer) && outer->count >= LK_MAX_LANES) {
        const bool loads_floats = !how.stores && (how.type == LK_FLOAT32 || how.type == LK_FLOAT64);
        (loads_floats && inner->count >= LK_LANES ? load_transposed : copy_transposed)(
            how, outer, inner, doubles, pitch);
    } else {
        copy_lines(how, outer, 0, outer->count, inner, doubles, pitch);
    }
}

void LK_PER_ISA(lk_load_tile)(const void *values, int32_t type, const lk_run *outer,
                              const lk_run *inner, double *to, int64_t pitch) {
    copy_tile((transfer){(void *)values, type, false}, outer, inner, to, pitch);
}

void LK_PER_ISA(lk_store_tile)(void *values, int32_t type, const lk_run *outer, const lk_run *inner,
                               const double *from, int64_t pitch) {
    copy_tile((transfer){values, type, true}, outer, inner, (double *)from, pitch);
}

bool LK_PER_ISA(lk_integer_bounds)(const lk_column *column, int64_t *bounds) {
    int64_t least = INT64_MAX;
    int64_t greatest = INT64_MIN;
    if (lk_column_is_plain(column) && column->type == LK_INT64) {
        const int64_t *values = column->values;
        for (int64_t row = 0; row < column->length; row++) {
            least = lk_min(least, values[row]);
            greatest = lk_max(greatest, values[row]);
        }
    } else {
        for (int64_t row = 0; row < column->length; row++) {
            if (lk_column_has_value(column, row)) {
                least = lk_min(least, lk_column_integer(column, row));
                greatest = lk_max(greatest, lk_column_integer(column, row));
            }
        }
    }
    bounds[0] = least;
    bounds[1] = greatest;
    return least <= greatest;
}

/* Quicksort and quickselect with a vector partition (Bramas 2017), and a bitonic network in
 * registers for short runs. */
#include "order/sort.h"

#include "core/random.h"
#include "order/network.h"
#include "order/partition.h"
#include "simd/shuffle.h"

enum {
    MOST_ROWS = 16,
    SHORT_RUN = MOST_ROWS * LK_LANES,
    UNROLL = 4,
    BLOCK = UNROLL * LK_LANES,
    LANE_BITS = LK_LANES == 8 ? 3 : LK_LANES / 2
};

/* The lanes whose number has the bit `lane_bit`. */
LK_INLINE unsigned lanes_with(int lane_bit) {
    return (lane_bit == 1 ? 0xAAU : lane_bit == 2 ? 0xCCU : 0xF0U) & LK_ALL_LANES;
}

/* One stage of a bitonic network: compare and exchange each value with the one in row `row ^
 * row_flip` and lane `lane ^ lane_flip`. The greater goes to the lane that has `lane_bit`, or if
 * that is 0, to the later row. */
LK_INLINE void bitonic_stage(lk_vec *rows, int count, int row_flip, int lane_flip, int lane_bit) {
    LK_UNROLL_FULLY
    for (int r = 0; r < count; r++) {
        const int partner = r ^ row_flip;
        if (partner == r) {
            const lk_vec other = lk_vec_exchange(rows[r], lane_flip);
            rows[r] = lk_vec_blend(lanes_with(lane_bit), lk_vec_max(rows[r], other),
                                   lk_vec_min(rows[r], other));
        } else if (partner > r) {
            lk_vec low = rows[r];
            lk_vec high = lk_vec_exchange(rows[partner], lane_flip);
            lk_compare_exchange(&low, &high);
            rows[r] = lane_bit == 0 ? low : lk_vec_blend(lanes_with(lane_bit), high, low);
            rows[partner] = lk_vec_exchange(
                lane_bit == 0 ? high : lk_vec_blend(lanes_with(lane_bit), low, high), lane_flip);
        }
    }
}

/* Leave the values ascending down lane 0, then lane 1, and so on. Most comparisons are then between
 * rows, and need no shuffle. */
LK_INLINE void sort_down_lanes(lk_vec *rows, int count) {
    lk_sort_few_rows(rows, count);
    LK_UNROLL_FULLY
    for (int level = 0; level < LANE_BITS; level++) {
        bitonic_stage(rows, count, count - 1, (2 << level) - 1, 1 << level);
        LK_UNROLL_FULLY
        for (int bit = LANE_BITS - 1; bit >= 0; bit--) {
            if (bit < level) {
                bitonic_stage(rows, count, 0, 1 << bit, 1 << bit);
            }
        }
        LK_UNROLL_FULLY
        for (int bit = 3; bit >= 0; bit--) {
            if (1 << bit < count) {
                bitonic_stage(rows, count, 1 << bit, 0, 0);
            }
        }
    }
}

LK_INLINE void sort_in_rows(double *values, int64_t n, int count) {
    lk_vec rows[MOST_ROWS];
    LK_UNROLL_FULLY
    for (int r = 0; r < count; r++) {
        const int64_t left = lk_max(n - r * LK_LANES, 0);
        rows[r] = r < count / 2
                      ? lk_vec_load(values + r * LK_LANES)
                      : lk_vec_select(lk_mask_upto(left), lk_vec_load_upto(values + n - left, left),
                                      lk_vec_splat(INFINITY));
    }
    sort_down_lanes(rows, count);
    double sorted[SHORT_RUN];
    if (count < LK_LANES) {
        LK_UNROLL_FULLY
        for (int r = 0; r < count; r++) {
            lk_vec_store(sorted + r * LK_LANES, rows[r]);
        }
        for (unsigned i = 0; i < n; i++) {
            values[i] = sorted[i % (unsigned)count * LK_LANES + i / (unsigned)count];
        }
        return;
    }
    double *lanes[LK_LANES];
    LK_UNROLL_FULLY
    for (int lane = 0; lane < LK_LANES; lane++) {
        lanes[lane] = sorted + lane * count;
    }
    LK_UNROLL_FULLY
    for (int r = 0; r < count; r += LK_LANES) {
        lk_vec_store_transposed(lanes, r, rows + r);
    }
    LK_UNROLL_FULLY
    for (int r = 0; r < count; r++) {
        const int64_t left = r < count / 2 ? LK_LANES : lk_max(n - r * LK_LANES, 0);
        lk_vec_store_upto(values + lk_min(r * LK_LANES, n), lk_vec_load(sorted + r * LK_LANES),
                          left);
    }
}

static void sort_short(double *values, int64_t n) {
    if (n > 8 * LK_LANES) {
        sort_in_rows(values, n, 16);
    } else if (n > 4 * LK_LANES) {
        sort_in_rows(values, n, 8);
    } else if (n > 2 * LK_LANES) {
        sort_in_rows(values, n, 4);
    } else if (n > LK_LANES) {
        sort_in_rows(values, n, 2);
    } else if (n > 1) {
        sort_in_rows(values, n, 1);
    }
}

/* The write positions of a partition, which move inwards from both ends. */
typedef struct write_ends {
    double *low;
    double *high;
} write_ends;

LK_INLINE unsigned goes_low(lk_vec next, lk_vec pivot, bool ties_low) {
    return lk_mask_bits(ties_low ? lk_vec_le(next, pivot) : lk_vec_lt(next, pivot));
}

/* Partition one vector. It is stored whole at both ends, so each needs a vector of free space, and
 * each write position then moves past its own values only. */
LK_INLINE void partition_vector(write_ends *ends, lk_vec next, lk_vec pivot, bool ties_low) {
    const unsigned bits = goes_low(next, pivot, ties_low);
    const lk_vec parted = lk_vec_partition(next, bits);
    lk_vec_store(ends->low, parted);
    lk_vec_store(ends->high - LK_LANES, parted);
    ends->low += lk_lane_count(bits);
    ends->high -= LK_LANES - lk_lane_count(bits);
}

/* For n >= 2 BLOCK. A block from each end is held in registers, which frees the space to write to.
 */
LK_INLINE int64_t partition_about(double *values, int64_t n, double about, bool ties_low) {
    const lk_vec pivot = lk_vec_splat(about);
    lk_vec held[2 * UNROLL];
    LK_UNROLL
    for (int i = 0; i < UNROLL; i++) {
        held[i] = lk_vec_load(values + i * LK_LANES);
        held[UNROLL + i] = lk_vec_load(values + n - BLOCK + i * LK_LANES);
    }
    write_ends ends = {values, values + n};
    double *first = values + BLOCK;
    double *last = values + n - BLOCK;
    /* The remainder, less than a block, comes first. Spare lanes go low and are overwritten. */
    for (int64_t remainder = n % BLOCK; remainder > 0;) {
        const int used = (int)lk_min(remainder, LK_LANES);
        const lk_vec next = lk_vec_load(first);
        const unsigned mine = (1U << used) - 1;
        const unsigned low = goes_low(next, pivot, ties_low) & mine;
        const lk_vec parted = lk_vec_partition(next, low | (LK_ALL_LANES & ~mine));
        lk_vec_store(ends.low, parted);
        lk_vec_store(ends.high - LK_LANES, parted);
        ends.low += lk_lane_count(low);
        ends.high -= used - lk_lane_count(low);
        first += used;
        remainder -= used;
    }
    while (first < last) {
        const bool from_low = first - ends.low <= ends.high - last;
        const double *from = from_low ? first : last - BLOCK;
        first += from_low ? BLOCK : 0;
        last -= from_low ? 0 : BLOCK;
        lk_vec next[UNROLL];
        LK_UNROLL
        for (int i = 0; i < UNROLL; i++) {
            next[i] = lk_vec_load(from + i * LK_LANES);
        }
        LK_UNROLL
        for (int i = 0; i < UNROLL; i++) {
            partition_vector(&ends, next[i], pivot, ties_low);
        }
    }
    LK_UNROLL
    for (int i = 0; i < 2 * UNROLL; i++) {
        partition_vector(&ends, held[i], pivot, ties_low);
    }
    return ends.low - values;
}

/* Long runs repay a larger sample, drawn at random so that no period in the data can fool it. */
static double choose_pivot(const double *values, int64_t n) {
    if (n >= 4096) {
        double sample[SHORT_RUN];
        const int64_t count = n >= 65536 ? SHORT_RUN : lk_min(32, SHORT_RUN);
        lk_random random = {(uint64_t)n};
        for (int64_t i = 0; i < count; i++) {
            sample[i] = values[lk_random_below(&random, n)];
        }
        sort_short(sample, count);
        return sample[count / 2];
    }
    const int64_t step = (n - LK_LANES) / 8;
    lk_vec middles[3];
    LK_UNROLL
    for (int i = 0; i < 3; i++) {
        const double *from = values + i * step;
        middles[i] = lk_vec_median3(lk_vec_load(from), lk_vec_load(from + 3 * step),
                                    lk_vec_load(from + 6 * step));
    }
    lk_vec middle = lk_vec_median3(middles[0], middles[1], middles[2]);
    sort_down_lanes(&middle, 1);
    return lk_vec_lane(middle, LK_LANES / 2);
}

lk_split LK_PER_ISA(lk_partition)(double *values, int64_t n) {
    const double pivot = choose_pivot(values, n);
    const int64_t below = partition_about(values, n, pivot, false);
    /* If the pivot is the least value, set its copies aside: ties then cost one pass each. */
    return (lk_split){below, below > 0 ? below : partition_about(values, n, pivot, true)};
}

void LK_PER_ISA(lk_sort_in_place)(double *values, int64_t n) {
    /* The longer side goes on the stack, which therefore holds at most log2(n) runs. */
    struct run {
        double *values;
        int64_t n;
        int depth;
    } stack[64];
    int count = 0;
    struct run now = {values, n, n > SHORT_RUN ? lk_depth_limit(n) : 0};
    for (;;) {
        while (now.n > SHORT_RUN && now.depth > 0) {
            const lk_split split = LK_PER_ISA(lk_partition)(now.values, now.n);
            const struct run low = {now.values, split.low, now.depth - 1};
            const struct run high = {now.values + split.high, now.n - split.high, now.depth - 1};
            stack[count++] = low.n < high.n ? high : low;
            now = low.n < high.n ? low : high;
        }
        (now.n > SHORT_RUN ? lk_heapsort : sort_short)(now.values, now.n);
        if (count == 0) {
            return;
        }
        now = stack[--count];
    }
}

void LK_PER_ISA(lk_select_in_place)(double *values, int64_t n, int64_t rank) {
    for (int depth = lk_depth_limit(n); n > 2 * BLOCK && depth > 0; depth--) {
        const lk_split split = LK_PER_ISA(lk_partition)(values, n);
        if (rank < split.low) {
            n = split.low;
        } else if (rank < split.high) {
            return;
        } else {
            values += split.high;
            rank -= split.high;
            n -= split.high;
        }
    }
    (n > SHORT_RUN ? lk_heapsort : sort_short)(values, n);
}

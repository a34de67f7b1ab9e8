/* The least or greatest value of each window, or its position, in O(1) for each row on any data.
 *
 * The method is that of van Herk (1992) and Gil and Werman (1993). Split the rows at a point that
 * a run of windows all contain. Each of them is then a suffix of the rows before the split plus a
 * prefix of the rows after it, so one backward and one forward scan serve the whole run. Unlike a
 * monotonic deque, it has no branch that depends on the values. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "driver/scan.h"
#include "simd/scan.h"
#include "stats/order/chunk.h"
#include "stats/order/incremental.h"

enum {
    LONGEST_UNSPLIT = LK_LANES == 1 ? 3 : 9, /* Up to here it is quicker to read every row. */
    LONGEST_BY_FOURS = LK_LANES == 8 ? 31 : 0,
    TILE = 256,             /* Windows in one step of slide_by_fours. */
    PREFETCH_DISTANCE = 256 /* In rows. */
};

typedef struct extreme {
    bool greatest; /* Otherwise the least. */
    bool position; /* Its distance from the window's last row is wanted, and not its value. */
} extreme;

LK_INLINE lk_vec extreme_of(bool greatest, lk_vec a, lk_vec b) {
    return greatest ? lk_vec_max(a, b) : lk_vec_min(a, b);
}

/* The extreme of each lane and those before it, or if not `forward`, those after it. */
LK_INLINE lk_vec scan_lanes(bool greatest, bool forward, lk_vec a) {
    LK_UNROLL
    for (int half = 1; half < LK_LANES; half *= 2) {
        a = extreme_of(greatest, a,
                       forward ? lk_vec_spread_up(a, half) : lk_vec_spread_down(a, half));
    }
    return a;
}

/* Adding 0 makes every zero positive. Instruction sets differ in which of two zeros they pick. */
LK_INLINE void store_results(double *out, lk_vec results) {
    LK_PREFETCH_AT(out, PREFETCH_DISTANCE);
    lk_vec_store(out, lk_vec_add(results, lk_vec_zero()));
}

/* Compute `count` <= `length` sliding windows, a multiple of LK_LANES, which are split before the
 * last row of the first. Adds the last row of each to `*sum`. */
LK_INLINE void slide_block(bool greatest, const double *values, int64_t length, int64_t count,
                           double *suffixes, double *out, lk_vec *sum) {
    /* Rows `count` - 1 to `length` - 1 are in every window. The scans read only the outer two. */
    lk_vec carry = lk_vec_splat(values[count - 1]);
    if (length - count > LK_LANES / 2 + 1) {
        int64_t row = count;
        for (; row + LK_LANES < length; row += LK_LANES) {
            carry = extreme_of(greatest, carry, lk_vec_load(values + row));
        }
        const lk_vec rest = lk_vec_load(values + length - LK_LANES);
        const lk_mask already_read = lk_mask_upto(row + LK_LANES - length);
        carry = extreme_of(greatest, carry, lk_vec_select(already_read, carry, rest));
        carry = lk_vec_splat_last(scan_lanes(greatest, true, carry));
    } else {
        for (int64_t row = count; row < length - 1; row++) {
            carry = extreme_of(greatest, carry, lk_vec_splat(values[row]));
        }
    }
    lk_vec prefix = carry;
    for (int64_t k = count - LK_LANES; k >= 0; k -= LK_LANES) {
        const lk_vec scanned = scan_lanes(greatest, false, lk_vec_load(values + k));
        lk_vec_store(suffixes + k, extreme_of(greatest, scanned, carry));
        carry = extreme_of(greatest, carry, lk_vec_splat_first(scanned));
    }
    for (int64_t k = 0; k < count; k += LK_LANES) {
        LK_PREFETCH_AT(values, k + length + PREFETCH_DISTANCE);
        const lk_vec entering = lk_vec_load(values + k + length - 1);
        const lk_vec scanned = scan_lanes(greatest, true, entering);
        const lk_vec earlier = extreme_of(greatest, prefix, lk_vec_load(suffixes + k));
        store_results(out + k, extreme_of(greatest, scanned, earlier));
        prefix = extreme_of(greatest, prefix, lk_vec_splat_last(scanned));
        *sum = lk_vec_add(*sum, entering);
    }
}

/* The same for one vector of windows that are too short to split, by reading all their rows. */
LK_INLINE lk_vec extremes_of_short(bool greatest, const double *values, int64_t length,
                                   lk_vec *sum) {
    LK_PREFETCH_AT(values, PREFETCH_DISTANCE);
    lk_vec best = lk_vec_load(values + length - 1);
    *sum = lk_vec_add(*sum, best);
    for (int64_t row = 0; row < length - 1; row++) {
        best = extreme_of(greatest, best, lk_vec_load(values + row));
    }
    return best;
}

/* The same for `count` <= TILE windows, by way of the extremes of every four consecutive rows.
 * With wide vectors, a block of a window this short is mostly overhead. */
LK_INLINE void slide_by_fours(bool greatest, const double *values, int64_t length, int64_t count,
                              double *out, lk_vec *sum) {
    _Alignas(64) double fours[TILE + LONGEST_BY_FOURS];
    const int64_t needed = count + length - 4;
    for (int64_t next = 0; next < needed; next += LK_LANES) {
        const int64_t k = lk_min(next, needed - LK_LANES);
        lk_vec_store(fours + k, extremes_of_short(greatest, values + k, 4, sum));
    }
    for (int64_t k = 0; k < count; k += LK_LANES) {
        lk_vec best = lk_vec_load(fours + k + length - 4);
        for (int64_t row = 0; row < length - 4; row += 4) {
            best = extreme_of(greatest, best, lk_vec_load(fours + k + row));
        }
        store_results(out + k, best);
    }
}

/* Compute `count` >= LK_LANES sliding windows. Returns false if some value may be NaN, which
 * leaves the results unusable: a sum of all rows finds that out without another pass. */
LK_INLINE bool slide(bool greatest, const double *values, int64_t length, int64_t count,
                     double *suffixes, double *out) {
    lk_vec sum = lk_vec_zero();
    for (int64_t row = 0; row < length - 1; row += LK_LANES) {
        sum = lk_vec_add(sum, lk_vec_load(values + row));
    }
    /* After a first short step, the stores are aligned. The last vector overlaps the one before. */
    const int64_t skew = (int64_t)((uintptr_t)out / sizeof *out % LK_LANES);
    for (int64_t k = 0; k < count;) {
        k = lk_min(k, count - LK_LANES);
        const bool aligns = k == 0 && skew > 0 && count > LK_LANES;
        const int64_t left = aligns ? LK_LANES : (count - k) & -LK_LANES;
        if (length <= LONGEST_UNSPLIT) {
            for (const int64_t end = k + left; k < end; k += LK_LANES) {
                store_results(out + k, extremes_of_short(greatest, values + k, length, &sum));
            }
        } else if (length <= LONGEST_BY_FOURS) {
            const int64_t tile = lk_min(TILE, left);
            slide_by_fours(greatest, values + k, length, tile, out + k, &sum);
            k += tile;
        } else {
            const int64_t block = lk_min(length & -LK_LANES, left);
            for (const int64_t end = k + left; k + block <= end; k += block) {
                slide_block(greatest, values + k, length, block, suffixes, out + k, &sum);
            }
        }
        k -= aligns ? skew : 0;
    }
    return lk_mask_all(lk_vec_is_number(sum));
}

/* Most data have no gaps, so this first tries the rows where they lie, straight into the output. */
LK_INLINE lk_status slide_chunk(bool greatest, lk_chunk *chunk, lk_worker *worker) {
    const lk_series *series = chunk->series;
    const lk_column x = lk_column_slice(&series->data.x, chunk->start, chunk->rows);
    const int64_t length = chunk->sliding_length;
    const int64_t count = chunk->last - chunk->first;
    const int64_t block = lk_min(length, count);
    double *suffixes = lk_scratch_get(&worker->scratch[1], block + count, sizeof *suffixes);
    if (suffixes == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    if (x.stride == 1 && series->out_stride == 1 && length >= series->min_samples &&
        (x.validity == NULL || !LK_PER_ISA(lk_any_missing)(&x)) &&
        slide(greatest, x.values, length, count, suffixes, series->out + chunk->first)) {
        return LK_OK;
    }
    LK_TRY(LK_PER_ISA(lk_chunk_read)(chunk, greatest ? -INFINITY : INFINITY, worker));
    double *results = suffixes + block;
    (void)slide(greatest, chunk->values, length, count, suffixes, results);
    lk_window_batch batch;
    for (int64_t done = 0; done < count; done += LK_BATCH) {
        LK_PER_ISA(lk_batch_start)(chunk, chunk->first + done, &batch);
        memcpy(batch.results, results + done, (size_t)batch.count * sizeof *results);
        LK_PER_ISA(lk_batch_finalize)(chunk, 1, &batch);
        LK_TRY(lk_batch_store(chunk, &batch, &worker->error));
    }
    return LK_OK;
}

/* The extreme of some rows, and the latest row that has it. */
typedef struct candidate {
    double value;
    int64_t row;
} candidate;

/* The more extreme of two, or the later of equals. The mask keeps the compiler from branching. */
LK_INLINE candidate better_of(extreme wanted, candidate earlier, candidate later) {
    const double a = earlier.value;
    const double b = later.value;
    const int64_t keep_earlier = -(int64_t)(wanted.greatest ? a > b : a < b);
    return (candidate){wanted.greatest ? (b > a ? b : a) : (b < a ? b : a),
                       wanted.position ? later.row ^ ((earlier.row ^ later.row) & keep_earlier)
                                       : 0};
}

/* The last of the rows `lo` to `hi` - 1 that holds a number, by binary search of the counts. */
static int64_t last_number(const double *numbers_before, int64_t lo, int64_t hi) {
    const double total = numbers_before[hi];
    while (hi - lo > 1) {
        const int64_t middle = lo + (hi - lo) / 2;
        *(numbers_before[middle] < total ? &lo : &hi) = middle;
    }
    return lo;
}

/* Any windows. When a window starts after the split, the split moves to that window's end. */
LK_INLINE lk_status scan(extreme wanted, lk_chunk *given, lk_worker *worker) {
    const candidate none = {wanted.greatest ? -INFINITY : INFINITY, 0};
    LK_TRY(LK_PER_ISA(lk_chunk_read)(given, none.value, worker));
    const lk_chunk chunk = *given; /* A copy, which the stores cannot alias. */
    candidate *suffixes =
        lk_scratch_get(&worker->scratch[1], chunk.last_start + 1, sizeof *suffixes);
    if (suffixes == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    int64_t split = 0;
    int64_t scanned = 0; /* `prefix` is the best of the rows from the split up to this one. */
    candidate prefix = suffixes[0] = none;
    lk_window_batch batch;
    for (int64_t first = chunk.first; first < chunk.last; first += LK_BATCH) {
        LK_PER_ISA(lk_batch_start)(given, first, &batch);
        for (int64_t k = 0; k < batch.count; k++) {
            const int64_t lo = lk_batch_lo(&chunk, &batch, k);
            const int64_t hi = lk_batch_hi(&chunk, &batch, k);
            if (lo > split) {
                split = scanned = hi;
                candidate suffix = prefix = suffixes[lk_min(hi, chunk.last_start)] = none;
                for (int64_t row = hi - 1; row >= lo; row--) {
                    suffix = better_of(wanted, (candidate){chunk.values[row], row}, suffix);
                    suffixes[lk_min(row, chunk.last_start)] = suffix;
                }
            }
            for (; scanned < hi; scanned++) {
                prefix = better_of(wanted, prefix, (candidate){chunk.values[scanned], scanned});
            }
            candidate best = better_of(wanted, suffixes[lo], prefix);
            /* If every value is the infinity that also fills the gaps, a gap may have won. */
            if (wanted.position && LK_UNLIKELY(best.value == none.value)) {
                best.row = chunk.numbers_before != NULL && batch.numbers[k] > 0
                               ? last_number(chunk.numbers_before, lo, hi)
                               : hi - 1;
            }
            batch.results[k] = wanted.position ? (double)(hi - 1 - best.row) : best.value + 0.0;
        }
        LK_PER_ISA(lk_batch_finalize)(given, 1, &batch);
        LK_TRY(lk_batch_store(given, &batch, &worker->error));
    }
    return LK_OK;
}

LK_INLINE lk_status find_with(bool greatest, bool position, lk_chunk *chunk, lk_worker *worker) {
    if (position) {
        return scan((extreme){greatest, true}, chunk, worker);
    }
    return chunk->sliding_length > 0 ? slide_chunk(greatest, chunk, worker)
                                     : scan((extreme){greatest, false}, chunk, worker);
}

static lk_status find_extremes(lk_chunk *chunk, const void *options, lk_worker *worker) {
    const extreme *wanted = options;
    return wanted->greatest ? find_with(true, wanted->position, chunk, worker)
                            : find_with(false, wanted->position, chunk, worker);
}

static lk_status roll(extreme wanted, const lk_options *options, lk_call *call) {
    const lk_incremental *of_values = wanted.greatest ? &LK_INCREMENTAL_MAX : &LK_INCREMENTAL_MIN;
    const lk_chunk_kernel kernel = {.compute = find_extremes,
                                    .options = &wanted,
                                    .nanoseconds_per_row = wanted.position ? 3 : 1,
                                    .incremental = wanted.position ? NULL : of_values};
    return lk_roll_chunks(&kernel, options, call);
}

lk_status LK_PER_ISA(lk_run_rolling_min)(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    return roll((extreme){.greatest = false, .position = false}, options, call);
}

lk_status LK_PER_ISA(lk_run_rolling_max)(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    return roll((extreme){.greatest = true, .position = false}, options, call);
}

lk_status LK_PER_ISA(lk_run_rolling_argmin)(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    return roll((extreme){.greatest = false, .position = true}, options, call);
}

lk_status LK_PER_ISA(lk_run_rolling_argmax)(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    return roll((extreme){.greatest = true, .position = true}, options, call);
}

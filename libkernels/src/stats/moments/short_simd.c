#include "stats/moments/short.h"

#include "simd/transpose.h"
#include "stats/moments/guard.h"

enum { MAX_ROWS = 48 };

/* The samples, transposed: lane l of rows[r] is row r of sample l. */
typedef struct batch {
    lk_vec rows[MAX_ROWS];
    double counts[LK_LANES];
    int64_t longest;
} batch;

/* Put the rows that are not missing in a lane. */
LK_INLINE void fill_lane(batch *samples, int lane, lk_column column) {
    double *rows = (double *)samples->rows + lane;
    int64_t count = 0;
    for (int64_t row = 0; row < column.length; row++) {
        rows[count * LK_LANES] = lk_column_real(&column, row);
        count += lk_column_present(&column, row);
    }
    samples->counts[lane] = (double)count;
}

/* Load samples of any lengths. Returns a bit for each lane whose sample is too long. */
static unsigned fill_lanes(batch *samples, const lk_call *call, int64_t first, int count) {
    lk_column columns[LK_LANES];
    unsigned pending = 0;
    samples->longest = 0;
    for (int lane = 0; lane < count; lane++) {
        columns[lane] = lk_call_column(call, LK_X, first + lane);
        if (columns[lane].length > MAX_ROWS) {
            pending |= 1U << lane;
            columns[lane].length = 0;
        }
        samples->longest = lk_max(samples->longest, columns[lane].length);
    }
    memset(samples->rows, 0, (size_t)samples->longest * sizeof *samples->rows);
    memset(samples->counts, 0, sizeof samples->counts);
    for (int lane = 0; lane < count; lane++) {
        fill_lane(samples, lane, columns[lane]);
    }
    return pending;
}

/* Load samples by vector transposes, which is several times faster. Returns false unless they fill
 * all lanes, have the same length and have no missing rows. */
static bool fill_equal_lengths(batch *samples, const lk_call *call, int64_t first, int count) {
    const lk_column *input = &call->inputs[LK_X].column;
    const int64_t n = lk_call_column(call, LK_X, first).length;
    const double *streams[LK_LANES];
    bool equal = count == LK_LANES && input->validity == NULL && n > 0 && n <= MAX_ROWS;
    for (int lane = 0; equal && lane < LK_LANES; lane++) {
        const lk_column column = lk_call_column(call, LK_X, first + lane);
        streams[lane] = column.values;
        equal = column.length == n;
    }
    if (!equal) {
        return false;
    }
    lk_load_in_lanes(streams, input->stride, n, samples->rows);
    lk_mask present = lk_mask_full();
    for (int64_t row = 0; input->nan_is_missing && row < n; row++) {
        present = lk_mask_and(present, lk_vec_is_number(samples->rows[row]));
    }
    lk_vec_store(samples->counts, lk_vec_splat((double)n));
    samples->longest = n;
    return lk_mask_all(present);
}

/* The two-pass algorithm: first the mean, then the sums of powers about it. Returns the lanes that
 * the guard rejects. */
LK_INLINE lk_mask sum_lanes(const batch *samples, lk_sums *s) {
    s->count = s->weight = lk_vec_load(samples->counts);
    s->enough = lk_mask_full();
    lk_vec total = lk_vec_zero();
    for (int64_t row = 0; row < samples->longest; row++) {
        const lk_mask within = lk_vec_lt(lk_vec_splat((double)row), s->count);
        total = lk_vec_add(total, lk_vec_keep(within, samples->rows[row]));
    }
    s->base[0] = lk_vec_div(total, s->count);
    lk_vec powers[] = {lk_vec_zero(), lk_vec_zero(), lk_vec_zero(), lk_vec_zero()};
    for (int64_t row = 0; row < samples->longest; row++) {
        const lk_mask within = lk_vec_lt(lk_vec_splat((double)row), s->count);
        const lk_vec d = lk_vec_keep(within, lk_vec_sub(samples->rows[row], s->base[0]));
        lk_vec power = d;
        LK_UNROLL
        for (int k = 0; k < LK_COUNT(powers); k++) {
            powers[k] = lk_vec_add(powers[k], power);
            power = lk_vec_mul(power, d);
        }
    }
    return center_sums(powers, 1, LK_COUNT(powers), (known_values){0}, s);
}

static unsigned finalize_lanes(const lk_request *request, const lk_call *call, int64_t first,
                               int count) {
    batch samples;
    unsigned pending = fill_equal_lengths(&samples, call, first, count)
                           ? 0
                           : fill_lanes(&samples, call, first, count);
    lk_sums s = {0};
    pending |= lk_mask_bits(sum_lanes(&samples, &s));
    const lk_settings settings = lk_settings_of(&request->options);
    lk_vec results[LK_MAX_VECTOR_FIELDS];
    lk_finalize_sums(request->spec.statistic, &s, &settings, results);
    lk_vec_store_upto(call->out + first, results[0], count);
    return pending;
}

unsigned LK_PER_ISA(lk_finalize_short)(const lk_request *request, const lk_call *call,
                                       int64_t first, int count) {
    unsigned pending = 0;
    for (int done = 0; done < count; done += LK_LANES) {
        pending |= finalize_lanes(request, call, first + done, (int)lk_min(count - done, LK_LANES))
                   << done;
    }
    return pending;
}

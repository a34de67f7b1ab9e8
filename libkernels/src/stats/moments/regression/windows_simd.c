/* Regressions in moving windows of any kind, by the method of van Herk and of Gil and Werman.
 *
 * The results are taken in runs whose windows all cross one row, the split. A window's sums are
 * those of a suffix of the rows before the split plus those of a prefix of the rest, so nothing is
 * subtracted. Both are scans across the lanes, of products about a pivot: the row at the split. */
#include "core/error.h"
#include "driver/scan.h"
#include "stats/moments/regression/fit.h"

enum {
    TILE = 256, /* Rows that are scanned at a time. */
    PREFIX_PITCH = TILE + LK_MAX_LANES,
    MOST_PRODUCTS = LK_MAX_VARIABLES * (LK_MAX_VARIABLES + 1) / 2,
    MOST_SUMS = MOST_PRODUCTS + LK_MAX_VARIABLES + 3,
    /* A run ends early if its suffixes would take more doubles than this, */
    SUFFIX_BUDGET = 1 << 21,
    /* or its windows grow to this many times their rows, which leaves the pivot behind. */
    MOST_GROWTH = 8,
    SUMS_BETWEEN_POLLS = 1 << 22
};

/* The guard accepts a window if cancellation multiplies no rounding error by more than this, */
static const double MOST_LOSS = 0x1p12;
/* and its weight and sums of squares are between this and its reciprocal. */
static const double LEAST_SUM = 1e-70;

void LK_PER_ISA(lk_ols_load)(const lk_sample *sample, int64_t count, const lk_ols_rows *to) {
    const lk_sample rows = lk_sample_slice(sample, to->first, count);
    const int variables = (int)rows.wide->width + 1;
    const int given = variables + lk_given(&rows.weights);
    for (int j = 0; j < given; j++) {
        const lk_column column = j < variables - 1 ? lk_sample_column(&rows, j)
                                 : j < variables   ? rows.y
                                                   : rows.weights;
        LK_PER_ISA(lk_copy_marked)(&column, INFINITY, to->planes + j * to->pitch);
    }
    double *weights = to->planes + (variables + LK_OLS_WEIGHTS) * to->pitch;
    double *marks = to->planes + (variables + LK_OLS_PRESENT) * to->pitch;
    for (int64_t row = 0; row < count; row += LK_LANES) {
        lk_mask present = lk_mask_full();
        lk_vec last = lk_vec_zero();
        for (int j = 0; j < given; j++) {
            last = lk_vec_load_upto(to->planes + j * to->pitch + row, count - row);
            present = lk_mask_and(present, lk_vec_is_number(last));
        }
        const lk_vec weight = given > variables ? last : lk_vec_splat(1);
        lk_vec_store_upto(weights + row, lk_vec_keep(present, weight), count - row);
        lk_vec_store_upto(marks + row, lk_vec_keep(present, lk_vec_splat(1)), count - row);
    }
}

/* The results `first` to `last` - 1 of one series, and the run that is under way among them. */
typedef struct job {
    const lk_ols_request *request;
    const lk_series *series;
    lk_worker *worker;
    int64_t first;
    int64_t *lo; /* From result `first` on. */
    int64_t *hi;
    lk_ols_rows rows; /* Those of the windows. */
    lk_ols_rows own;  /* Those of the results. */
    bool weighted;
    int64_t unpolled;
    /* The sums are the triangle of products, each variable's total, the weight and, only with
     * weights, the count and the squared weights. Each is that of the product of two planes. */
    int sums;
    double *planes; /* For one tile. */
    const double *factors[MOST_SUMS][2];
    double carries[MOST_SUMS];
    double *suffixes; /* From row `start` on. */
    int64_t suffix_pitch;
    double *prefixes; /* Item LK_MAX_LANES - 1 + k ends before row `tile` + k. */
    /* The run: */
    int64_t start;
    int64_t starts; /* The rows from `start` on at which its windows can start. */
    int64_t split;
    int64_t tile;
    int64_t tile_end;
    double pivot[LK_MAX_VARIABLES];
    double *fallback; /* NULL, or the factors of a window, of the prefix, and of each suffix. */
    int64_t fallback_end;
} job;

/* The planes of a tile are the weights, the marks, the deviations and the weighted deviations. */
static double *plane_of(const job *at, int plane) {
    return at->planes + (int64_t)plane * PREFIX_PITCH;
}

static void list_sums(job *at) {
    const int variables = at->request->regressors + 1;
    const int weighted = LK_OLS_EXTRA_PLANES + (at->weighted ? variables : 0);
    const double *weights = plane_of(at, LK_OLS_WEIGHTS);
    const double *marks = plane_of(at, LK_OLS_PRESENT);
    const double *(*next)[2] = at->factors;
    for (int i = 0; i <= variables; i++) {
        for (int j = 0; j <= i && j < variables; j++, next++) {
            (*next)[0] = i < variables ? plane_of(at, weighted + i) : weights;
            (*next)[1] = plane_of(at, LK_OLS_EXTRA_PLANES + j);
        }
    }
    next[0][0] = next[2][0] = next[2][1] = weights;
    next[0][1] = next[1][0] = next[1][1] = marks;
}

/* Fill the planes of a tile, with zeros to the end of the last vector. */
static void fill_planes(const job *at, int64_t first, int64_t count) {
    const int variables = at->request->regressors + 1;
    double *weights = plane_of(at, LK_OLS_WEIGHTS);
    for (int plane = 0; plane < LK_OLS_EXTRA_PLANES; plane++) {
        const double *from = lk_ols_plane(&at->rows, variables + plane, first);
        double *to = plane_of(at, plane);
        for (int64_t k = 0; k < count; k += LK_LANES) {
            lk_vec_store(to + k, lk_vec_load_upto(from + k, count - k));
        }
    }
    for (int j = 0; j < variables; j++) {
        const double *from = lk_ols_plane(&at->rows, j, first);
        const lk_vec pivot = lk_vec_splat(at->pivot[j]);
        double *plain = plane_of(at, LK_OLS_EXTRA_PLANES + j);
        double *weighted = at->weighted ? plane_of(at, LK_OLS_EXTRA_PLANES + variables + j) : NULL;
        for (int64_t k = 0; k < count; k += LK_LANES) {
            const lk_vec weight = lk_vec_load(weights + k);
            const lk_vec deviation =
                lk_vec_keep(lk_vec_lt(lk_vec_zero(), weight),
                            lk_vec_sub(lk_vec_load_upto(from + k, count - k), pivot));
            lk_vec_store(plain + k, deviation);
            if (weighted != NULL) {
                lk_vec_store(weighted + k, lk_vec_mul(weight, deviation));
            }
        }
    }
}

/* Go on with each sum through a tile of rows, and store it after each row. */
LK_INLINE void scan_tile(job *at, int64_t first, int64_t count, bool backwards, double *to,
                         int64_t pitch) {
    const int64_t vectors = lk_ceil_div(count, LK_LANES);
    fill_planes(at, first, count);
    for (int sum = 0; sum < at->sums; sum++, to += pitch) {
        const double *a = at->factors[sum][0];
        const double *b = at->factors[sum][1];
        lk_vec carry = lk_vec_splat(at->carries[sum]);
        for (int64_t v = 0; v < vectors; v++) {
            const int64_t k = (backwards ? vectors - 1 - v : v) * LK_LANES;
            const lk_vec terms = lk_vec_mul(lk_vec_load(a + k), lk_vec_load(b + k));
            const lk_vec own = backwards ? lk_vec_suffix_sums(terms) : lk_vec_prefix_sums(terms);
            lk_vec_store(to + k, lk_vec_add(carry, own));
            carry = lk_vec_add(carry, backwards ? lk_vec_splat_first(own) : lk_vec_splat_last(own));
        }
        at->carries[sum] = lk_vec_lane(carry, 0);
    }
}

static lk_status poll_after(job *at, int64_t rows) {
    at->unpolled += rows * at->sums;
    if (at->unpolled < SUMS_BETWEEN_POLLS) {
        return LK_OK;
    }
    at->unpolled = 0;
    return lk_poll(&at->worker->error);
}

static lk_status scan_suffixes(job *at) {
    memset(at->carries, 0, (size_t)at->sums * sizeof *at->carries);
    for (int64_t offset = (at->split - at->start - 1) / TILE * TILE; offset >= 0; offset -= TILE) {
        const int64_t count = lk_min(TILE, at->split - at->start - offset);
        const bool kept = offset < at->starts;
        scan_tile(at, at->start + offset, count, true, kept ? at->suffixes + offset : at->prefixes,
                  kept ? at->suffix_pitch : PREFIX_PITCH);
        LK_TRY(poll_after(at, count));
    }
    memset(at->carries, 0, (size_t)at->sums * sizeof *at->carries);
    return LK_OK;
}

/* Move the prefixes on to the next tile of the rows before `end`. */
static lk_status scan_prefixes(job *at, int64_t end) {
    at->tile = at->tile_end;
    at->tile_end = lk_min(at->tile + TILE, end);
    for (int64_t sum = 0; sum < at->sums; sum++) {
        at->prefixes[sum * PREFIX_PITCH + LK_MAX_LANES - 1] = at->carries[sum];
    }
    scan_tile(at, at->tile, at->tile_end - at->tile, false, at->prefixes + LK_MAX_LANES,
              PREFIX_PITCH);
    return poll_after(at, at->tile_end - at->tile);
}

/* The pivot is the last row before the split that has weight, or else the first after it. */
static void choose_pivot(job *at, int64_t end) {
    const int variables = at->request->regressors + 1;
    const int weights = variables + LK_OLS_WEIGHTS;
    int64_t row = at->split - 1;
    while (row > at->start && *lk_ols_plane(&at->rows, weights, row) == 0) {
        row--;
    }
    while (row < end - 1 && *lk_ols_plane(&at->rows, weights, row) == 0) {
        row++;
    }
    for (int j = 0; j < variables; j++) {
        at->pivot[j] = at->request->intercept ? *lk_ols_plane(&at->rows, j, row) : 0;
    }
}

static double *out_of(const job *at, int64_t index) {
    return at->series->out + (at->first + index) * at->series->out_stride;
}

/* Make the factors of the run's suffixes, down to that from row `lo`. */
static lk_status start_fallback(job *at, int64_t lo) {
    const int64_t size = lk_factor_size(at->request->regressors);
    const size_t bytes = (size_t)size * sizeof(double);
    at->fallback = lk_scratch_get(&at->worker->scratch[2], 2 + at->starts, bytes);
    if (at->fallback == NULL) {
        return LK_NO_MEMORY(&at->worker->error);
    }
    memset(at->fallback, 0, 2 * bytes);
    at->fallback_end = at->split;
    for (int64_t row = at->split - 1; row >= lo; row--) {
        lk_factor_add(at->request, at->fallback, &at->rows, row);
        if (row - at->start < at->starts) {
            memcpy(at->fallback + (2 + row - at->start) * size, at->fallback, bytes);
        }
        LK_TRY(poll_after(at, LK_MAX_LANES));
    }
    return LK_OK;
}

/* Compute a result that the guard has rejected, from the factors of its suffix and its prefix. */
static lk_status recompute(job *at, int64_t index) {
    const lk_ols_request *request = at->request;
    const int64_t size = lk_factor_size(request->regressors);
    LK_TRY(at->fallback == NULL ? start_fallback(at, at->lo[index]) : LK_OK);
    double *window = at->fallback;
    double *prefix = window + size;
    for (; at->fallback_end < at->hi[index]; at->fallback_end++) {
        lk_factor_add(request, prefix, &at->rows, at->fallback_end);
        LK_TRY(poll_after(at, LK_MAX_LANES));
    }
    memcpy(window, window + (2 + at->lo[index] - at->start) * size, (size_t)size * sizeof *window);
    lk_factor_join(request, window, prefix);
    lk_factor_finalize(request, window, at->series->min_samples,
                       request->has_own_rows ? &at->own : NULL, at->first + index,
                       out_of(at, index), at->series->field_stride);
    return poll_after(at, (int64_t)LK_MAX_LANES * request->regressors);
}

/* The sums of `count` windows from result `index` on, with one in each lane. */
static void gather_sums(const job *at, int64_t index, int64_t count, lk_vec *sums) {
    const int64_t *lo = at->lo + index;
    const int64_t *hi = at->hi + index;
    int64_t irregular = 0;
    for (int64_t k = 1; k < count; k++) {
        irregular |= (lo[k] - lo[0] - k) | (hi[k] - hi[0] - k);
    }
    const double *suffix = at->suffixes + (lo[0] - at->start);
    const double *prefix = at->prefixes + LK_MAX_LANES - 1 + (hi[0] - at->tile);
    const int64_t pitch = at->suffix_pitch;
    for (int64_t sum = 0, end = at->sums; sum < end; sum++) {
        if (irregular == 0) {
            sums[sum] = lk_vec_add(lk_vec_load_upto(suffix + sum * pitch, count),
                                   lk_vec_load_upto(prefix + sum * PREFIX_PITCH, count));
            continue;
        }
        double lanes[LK_LANES] = {0};
        for (int64_t k = 0; k < count; k++) {
            lanes[k] =
                suffix[sum * pitch + lo[k] - lo[0]] + prefix[sum * PREFIX_PITCH + hi[k] - hi[0]];
        }
        sums[sum] = lk_vec_load(lanes);
    }
}

LK_INLINE lk_mask is_in_range(lk_vec sum) {
    return lk_mask_and(lk_vec_lt(lk_vec_splat(LEAST_SUM), sum),
                       lk_vec_lt(sum, lk_vec_splat(1 / LEAST_SUM)));
}

/* Replace centered sums by the triangle of fit.h (Cholesky's method, without roots). Returns the
 * lanes in which all of D is positive. */
LK_INLINE lk_mask decompose(int regressors, lk_vec *triangle) {
    lk_mask positive = lk_mask_full();
    for (int i = 0; i <= regressors; i++) {
        lk_vec *row = triangle + lk_triangle(i);
        for (int j = 1; j < i; j++) {
            lk_vec sum = row[j];
            for (int l = 0; l < j; l++) {
                sum = lk_vec_neg_mul_add(row[l], triangle[lk_triangle(j) + l], sum);
            }
            row[j] = sum;
        }
        lk_vec rest = row[i];
        for (int j = 0; j < i; j++) {
            const lk_vec item = lk_vec_mul(row[j], triangle[lk_triangle(j) + j]);
            rest = lk_vec_neg_mul_add(item, row[j], rest);
            row[j] = item;
        }
        positive = lk_mask_and(positive, lk_vec_lt(lk_vec_zero(), rest));
        row[i] = i < regressors ? lk_vec_div(lk_vec_splat(1), rest) : rest;
    }
    return positive;
}

/* The lanes that have kept their digits. `raw` has the sums of squares about the pivot. */
LK_INLINE lk_mask guard(int regressors, const lk_fit *fit, const lk_vec *raw, lk_vec weight,
                        const lk_vec *fields) {
    const lk_vec least_part = lk_vec_splat(1 / MOST_LOSS);
    const lk_vec noise = lk_vec_mul(weight, lk_vec_splat(LK_ROUNDING_NOISE * LK_ROUNDING_NOISE));
    lk_mask accurate = lk_mask_and(is_in_range(weight), is_in_range(raw[regressors]));
    lk_vec cancelled = raw[regressors];
    for (int j = 0; j < regressors; j++) {
        const lk_vec level = lk_vec_mul(fit->means[j], fit->means[j]);
        const lk_vec least = lk_vec_mul_add(raw[j], least_part, lk_vec_mul(level, noise));
        const lk_mask clear = lk_vec_lt(lk_vec_mul(fit->inverse_sums[j], least), lk_vec_splat(1));
        accurate = lk_mask_and(accurate, lk_mask_and(clear, is_in_range(raw[j])));
        cancelled = lk_vec_mul_add(lk_vec_mul(fields[j], raw[j]), fields[j], cancelled);
    }
    const lk_vec residual = fit->triangle[lk_triangle(regressors) + regressors];
    return lk_mask_and(accurate, lk_vec_lt(lk_vec_mul(cancelled, least_part), residual));
}

/* Turn the sums of some windows into their fields. Returns the lanes that the guard accepts. */
LK_INLINE lk_mask solve(const job *at, int regressors, int64_t index, int64_t count,
                        lk_vec *restrict sums, lk_vec *restrict fields) {
    const lk_ols_request *request = at->request;
    const int variables = regressors + 1;
    const lk_vec *totals = sums + lk_triangle(variables);
    const lk_vec weight = totals[variables];
    lk_vec raw[LK_MAX_VARIABLES];
    lk_vec shifts[LK_MAX_VARIABLES];
    lk_vec means[LK_MAX_VARIABLES];
    lk_vec own[LK_MAX_VARIABLES];
    lk_vec inverse_sums[LK_MAX_REGRESSORS];
    lk_fit fit = {.size = weight, sums, means, own, inverse_sums};
    fit.inverse_weight = lk_vec_div(lk_vec_splat(1), weight);
    if (at->weighted && request->sampling) {
        fit.size = lk_vec_div(lk_vec_mul(weight, weight), totals[variables + 2]);
    }
    for (int i = 0; i < variables; i++) {
        lk_vec *row = sums + lk_triangle(i);
        const lk_vec pivot = lk_vec_splat(at->pivot[i]);
        raw[i] = row[i];
        shifts[i] = request->intercept ? lk_vec_mul(totals[i], fit.inverse_weight) : lk_vec_zero();
        means[i] = lk_vec_add(pivot, shifts[i]);
        own[i] = request->has_own_rows
                     ? lk_vec_load_upto(lk_ols_plane(&at->own, i, at->first + index), count)
                     : pivot;
        own[i] = lk_vec_sub(lk_vec_sub(own[i], pivot), shifts[i]);
        for (int j = 0; j <= i; j++) {
            row[j] = lk_vec_neg_mul_add(totals[i], shifts[j], row[j]);
        }
    }
    fit.total = sums[lk_triangle(regressors) + regressors];
    const lk_mask positive = decompose(regressors, sums);
    lk_fit_fields(regressors, request->intercept, &fit, fields);
    return lk_mask_and(positive, guard(regressors, &fit, raw, weight, fields));
}

/* The same, with the loops unrolled for the common small models. */
static unsigned solve_any(const job *at, int64_t index, int64_t count, lk_vec *sums,
                          lk_vec *fields) {
    switch (at->request->regressors) {
    case 1:
        return lk_mask_bits(solve(at, 1, index, count, sums, fields));
    case 2:
        return lk_mask_bits(solve(at, 2, index, count, sums, fields));
    case 3:
        return lk_mask_bits(solve(at, 3, index, count, sums, fields));
    default:
        return lk_mask_bits(solve(at, at->request->regressors, index, count, sums, fields));
    }
}

/* Write up to a vector of results. Returns the lanes that must be recomputed. */
static unsigned write_results(const job *at, int64_t index, int64_t count) {
    const lk_series *series = at->series;
    const int variables = at->request->regressors + 1;
    const int n_fields = lk_ols_fields(at->request->regressors);
    const lk_vec missing = lk_vec_splat(lk_missing());
    lk_vec sums[MOST_SUMS];
    lk_vec fields[LK_MAX_OLS_FIELDS];
    gather_sums(at, index, count, sums);
    const lk_vec *weight = sums + lk_triangle(variables) + variables;
    const lk_mask enough =
        lk_mask_and(lk_vec_le(lk_vec_splat((double)series->min_samples), weight[at->weighted]),
                    lk_vec_lt(lk_vec_zero(), *weight));
    const unsigned accepted = solve_any(at, index, count, sums, fields);
    const lk_vec marks =
        at->request->has_own_rows
            ? lk_vec_load_upto(
                  lk_ols_plane(&at->own, variables + LK_OLS_PRESENT, at->first + index), count)
            : lk_vec_zero();
    lk_vec *residual = fields + n_fields - LK_OLS_SCALARS + LK_OLS_RESIDUAL;
    *residual = lk_vec_select(lk_vec_is_finite(*residual), *residual, lk_vec_splat(NAN));
    *residual = lk_vec_select(lk_vec_lt(lk_vec_zero(), marks), *residual, missing);
    double *out = out_of(at, index);
    for (int field = 0; field < n_fields; field++, out += series->field_stride) {
        const lk_vec values = lk_vec_select(enough, fields[field], missing);
        if (series->out_stride == 1) {
            lk_vec_store_upto(out, values, count);
            continue;
        }
        for (int lane = 0; lane < count; lane++) {
            out[lane * series->out_stride] = lk_vec_lane(values, lane);
        }
    }
    return lk_mask_bits(lk_mask_and(enough, lk_mask_upto(count))) & ~accepted;
}

/* The results from `index` to `end` - 1, which form a run. */
static lk_status roll_run(job *at, int64_t index, int64_t end) {
    const int64_t last_row = at->hi[end - 1];
    at->starts = at->lo[end - 1] - at->start + 1;
    at->tile_end = at->split;
    at->fallback = NULL;
    choose_pivot(at, last_row);
    LK_TRY(scan_suffixes(at));
    LK_TRY(scan_prefixes(at, last_row));
    for (int64_t count; index < end; index += count) {
        while (at->hi[index] > at->tile_end) {
            LK_TRY(scan_prefixes(at, last_row));
        }
        count = lk_min(LK_LANES, end - index);
        while (at->hi[index + count - 1] > at->tile_end) {
            count--;
        }
        for (unsigned lanes = write_results(at, index, count); lanes != 0; lanes &= lanes - 1) {
            lk_vec_zero_upper();
            LK_TRY(recompute(at, index + lk_trailing_zeros(lanes)));
        }
        LK_TRY(poll_after(at, count));
    }
    return LK_OK;
}

/* Find the bounds of `count` results, and load the rows that they need. */
static lk_status load_rows(job *at, int64_t count) {
    const lk_series *series = at->series;
    const int planes = at->request->regressors + 1 + LK_OLS_EXTRA_PLANES;
    int64_t lo[2];
    int64_t hi[2];
    lk_bounds_fill(&series->bounds, at->first, 1, &lo[0], &hi[0]);
    lk_bounds_fill(&series->bounds, at->first + count - 1, 1, &lo[1], &hi[1]);
    const bool has_own = at->request->has_own_rows;
    const bool apart = has_own && (at->first < lo[0] || at->first + count > hi[1]);
    const int64_t rows = hi[1] - lo[0];
    const int64_t pitch = (rows + (apart ? count : 0)) / 16 * 16 + 24; /* Odd in cache lines. */
    double *memory =
        lk_scratch_get(&at->worker->scratch[0], planes * pitch + 2 * count, sizeof *memory);
    if (memory == NULL) {
        return LK_NO_MEMORY(&at->worker->error);
    }
    at->lo = (int64_t *)(memory + planes * pitch);
    at->hi = at->lo + count;
    lk_bounds_fill(&series->bounds, at->first, count, at->lo, at->hi);
    at->rows = at->own = (lk_ols_rows){memory, pitch, lo[0]};
    LK_PER_ISA(lk_ols_load)(&series->data, rows, &at->rows);
    if (apart) {
        at->own = (lk_ols_rows){memory + rows, pitch, at->first};
        LK_PER_ISA(lk_ols_load)(&series->data, count, &at->own);
    }
    return LK_OK;
}

/* Find room for the scans, with suffixes from up to `starts` rows. */
static lk_status allocate_scans(job *at, int64_t starts) {
    const int64_t planes = LK_OLS_EXTRA_PLANES + 2 * (at->request->regressors + 1);
    at->suffix_pitch = lk_ceil_div(starts, TILE) * TILE + LK_MAX_LANES;
    at->planes = lk_scratch_get(&at->worker->scratch[1],
                                (planes + at->sums) * PREFIX_PITCH + at->sums * at->suffix_pitch,
                                sizeof(double));
    if (at->planes == NULL) {
        return LK_NO_MEMORY(&at->worker->error);
    }
    at->prefixes = at->planes + planes * PREFIX_PITCH;
    at->suffixes = at->prefixes + (int64_t)at->sums * PREFIX_PITCH;
    list_sums(at);
    return LK_OK;
}

static lk_status roll_series(job *at, int64_t count) {
    const int variables = at->request->regressors + 1;
    at->weighted = lk_given(&at->series->data.weights);
    at->sums = lk_triangle(variables) + variables + (at->weighted ? 3 : 1);
    LK_TRY(load_rows(at, count));
    for (int64_t index = 0, end = 1; index < count; index = end++) {
        at->start = at->lo[index];
        at->split = at->hi[index];
        const int64_t rows = at->split - at->start;
        if (rows == 0) {
            for (int field = 0; field < lk_ols_fields(at->request->regressors); field++) {
                out_of(at, index)[field * at->series->field_stride] = lk_missing();
            }
            continue;
        }
        const int64_t lo_limit = at->start + lk_min(rows, SUFFIX_BUDGET / at->sums);
        const int64_t hi_limit = at->start + MOST_GROWTH * rows;
        while (end < count && at->lo[end] < lo_limit && at->hi[end] <= hi_limit) {
            end++;
        }
        LK_TRY(allocate_scans(at, at->lo[end - 1] - at->start + 1));
        LK_TRY(roll_run(at, index, end));
    }
    return LK_OK;
}

lk_status LK_PER_ISA(lk_ols_roll)(const void *context, const lk_series *series, int count,
                                  int64_t first, int64_t last, lk_worker *worker) {
    job at; /* It is large, so its parts are set as they are needed. */
    at.request = context;
    at.worker = worker;
    at.first = first;
    at.unpolled = 0;
    for (at.series = series; at.series < series + count; at.series++) {
        const int64_t results = lk_min(last, at.series->results) - first;
        LK_TRY(results > 0 ? roll_series(&at, results) : LK_OK);
    }
    return LK_OK;
}

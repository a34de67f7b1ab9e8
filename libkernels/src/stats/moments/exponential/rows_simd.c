/* From a caller's rows to blocks of those that have weight, and from a block's results back to a
 * result for every row. */
#include "driver/scan.h"
#include "simd/vec.h"
#include "stats/moments/exponential/ewm.h"

static bool is_present(const lk_ewm_request *request, const lk_sample *rows, int64_t row) {
    return lk_column_present(&rows->x, row) &&
           (request->columns == 1 || lk_column_present(&rows->y, row)) &&
           (!lk_given(&rows->weights) || lk_column_present(&rows->weights, row));
}

static bool is_complete(const lk_column *column) {
    return !lk_given(column) || lk_column_is_plain(column) || !LK_PER_ISA(lk_any_missing)(column);
}

static bool has_zero(const lk_column *weights) {
    int64_t zeros = 0;
    for (int64_t row = 0; lk_given(weights) && row < weights->length; row++) {
        zeros += lk_column_real(weights, row) == 0;
    }
    return zeros > 0;
}

static const double *contiguous(const lk_column *column, double *room) {
    if (column->stride == 1) {
        return column->values;
    }
    for (int64_t row = 0; row < column->length; row++) {
        room[row] = lk_column_real(column, row);
    }
    return room;
}

/* (own - mean) / std, where the mean is pivot - deviation. */
LK_INLINE lk_vec zscore_of(lk_vec own, lk_vec pivot, lk_vec deviation, lk_vec std) {
    const lk_vec z = lk_vec_div(lk_vec_add(lk_vec_sub(own, pivot), deviation), std);
    const lk_vec plain = lk_vec_select(lk_vec_is_number(z), z, lk_vec_splat(NAN));
    return lk_vec_select(lk_vec_same_bits(std, lk_vec_splat(lk_missing())), std, plain);
}

static double one_zscore(double own, double pivot, double deviation, double std) {
    return lk_vec_lane(zscore_of(lk_vec_splat(own), lk_vec_splat(pivot), lk_vec_splat(deviation),
                                 lk_vec_splat(std)),
                       0);
}

/* A block, with room for the rows that cannot be read in place. */
typedef struct workspace {
    lk_ewm_block block;
    double values[2][LK_EWM_BLOCK];
    double weights[LK_EWM_BLOCK];
    double steps[LK_EWM_BLOCK];
    double lapses[LK_EWM_BLOCK];
    double results[LK_EWM_BLOCK + 1]; /* After the last result before the block. */
    /* For each of the caller's rows: */
    int16_t entered[LK_EWM_BLOCK]; /* How many of the block's rows are at or before it. */
    bool present[LK_EWM_BLOCK];
} workspace;

/* Rows that all have weight, and follow one that had. */
static void advance_complete(const lk_ewm_request *request, lk_ewm_state *state,
                             const lk_sample *rows, const double *steps, double *out,
                             workspace *room) {
    lk_ewm_block *block = &room->block;
    const int64_t count = block->count = rows->x.length;
    const double *own = block->values[0] = contiguous(&rows->x, room->values[0]);
    LK_ASSUME(own != NULL && out != NULL);
    block->values[1] = request->columns == 2 ? contiguous(&rows->y, room->values[1]) : NULL;
    block->weights = lk_given(&rows->weights) ? contiguous(&rows->weights, room->weights) : NULL;
    block->steps = steps;
    block->lapses = NULL;
    block->results = out;
    LK_PER_ISA(lk_ewm_share)(request, state, block);
    LK_PER_ISA(lk_ewm_scan)(request, state, block);
    for (int64_t k = 0; request->statistic == LK_OF_ZSCORE && k < count; k += LK_LANES) {
        const int64_t left = count - k;
        const lk_vec z = zscore_of(
            lk_vec_load_upto(own + k, left), lk_vec_load_upto(block->pivots[0] + k, left),
            lk_vec_load_upto(block->deviations + k, left), lk_vec_load_upto(out + k, left));
        lk_vec_store_upto(out + k, z, left);
    }
    for (int64_t k = 0; k < count && state->weights.rows + (double)k + 1 < request->min_samples;
         k++) {
        out[k] = lk_missing();
    }
    state->weights.rows += (double)count;
}

/* The half-lives by which a row of weight 0 decays the earlier rows, `step` after the last. */
static double lapse_of(const lk_ewm_request *request, bool timed, double step) {
    const bool renormalizes = !request->adjust && !timed && step != request->decay.half_lives;
    return renormalizes ? step + log2(exp2(-step) + request->decay.alpha) : step;
}

/* Bit r says whether row `first + r` is present, for up to 64 rows. */
static uint64_t present_bits(const lk_sample *rows, int64_t first) {
    const lk_sample some = lk_sample_slice(rows, first, lk_min(64, rows->x.length - first));
    return LK_PER_ISA(lk_present_bits)(&some.x) &
           (lk_given(&some.y) ? LK_PER_ISA(lk_present_bits)(&some.y) : UINT64_MAX) &
           (lk_given(&some.weights) ? LK_PER_ISA(lk_present_bits)(&some.weights) : UINT64_MAX);
}

static void copy_rows(const lk_column *column, int64_t first, int64_t count, double *to) {
    for (int64_t k = 0; column->stride == 1 && k < count; k += LK_LANES) {
        const double *from = (const double *)column->values + first + k;
        lk_vec_store_upto(to + k, lk_vec_load_upto(from, count - k), count - k);
    }
    for (int64_t k = 0; lk_given(column) && column->stride != 1 && k < count; k++) {
        to[k] = lk_column_real(column, first + k);
    }
}

/* What `gather` does, for `count` rows from `first` on that have weight and follow one that has.
 * The block holds `held` rows so far. */
static void gather_run(const lk_sample *rows, int64_t first, int64_t count, const double *steps,
                       double one_row, int64_t held, double *ages, workspace *room) {
    copy_rows(&rows->x, first, count, room->values[0] + held);
    copy_rows(&rows->y, first, count, room->values[1] + held);
    copy_rows(&rows->weights, first, count, room->weights + held);
    /* The runs are short, so vectors are quicker than memcpy and memset. */
    for (int64_t k = 0; k < count; k += LK_LANES) {
        const int64_t left = count - k;
        const lk_vec step =
            steps ? lk_vec_load_upto(steps + first + k, left) : lk_vec_splat(one_row);
        lk_vec_store_upto(room->steps + held + k, step, left);
        lk_vec_store_upto(room->lapses + held + k, lk_vec_zero(), left);
        lk_vec_store_upto(ages + first + k, lk_vec_zero(), left);
    }
    for (int64_t k = 0; k < count; k++) {
        room->entered[first + k] = (int16_t)(held + k + 1);
    }
    memset(room->present + first, 1, (size_t)count * sizeof(bool));
}

/* Copy the rows that have weight to the block. ages[i] gets the half-lives by which a sum has
 * decayed at row i since the last of those. */
static void gather(const lk_ewm_request *request, lk_ewm_weights *clock, const lk_sample *given,
                   const double *steps, double *ages, workspace *room) {
    const lk_sample rows = *given;
    const bool timed = steps != NULL;
    const bool weighted = lk_given(&rows.weights);
    const bool ignores = request->ignore_missing;
    const bool ties_add_nothing = timed && !request->adjust;
    const double one_row = request->decay.half_lives;
    double idle = clock->rows == 0 && !request->adjust ? LK_FORGOTTEN : clock->idle;
    double lapse = clock->lapse;
    bool irregular = timed;
    bool lapsed = false;
    int64_t count = 0;
    int64_t present_rows = 0;
    const bool all_have_weight = !ties_add_nothing && !has_zero(&rows.weights);
    uint64_t ahead = 0; /* The present bits from this row to the next multiple of 64. */
    for (int64_t row = 0; row < rows.x.length; row++, ahead >>= 1) {
        ahead = row % 64 == 0 ? present_bits(&rows, row) : ahead;
        if (all_have_weight && (ahead & 0xFF) == 0xFF && idle == 0 && lapse == 0) {
            const int64_t run = ahead == UINT64_MAX ? 64 : lk_max(lk_trailing_zeros(~ahead), 8);
            LK_ASSUME(run <= 64);
            gather_run(&rows, row, run, steps, one_row, count, ages, room);
            count += run;
            present_rows += run;
            row += run - 1;
            ahead >>= run - 1;
            continue;
        }
        const double step = idle + (timed ? steps[row] : one_row);
        room->present[row] = (ahead & 1) != 0;
        if (!room->present[row]) {
            idle = timed || !ignores ? step : idle;
        } else {
            const double weight = weighted ? lk_column_real(&rows.weights, row) : 1;
            if (weight > 0 && (step > 0 || !ties_add_nothing)) {
                room->values[0][count] = lk_column_real(&rows.x, row);
                room->values[1][count] = request->columns == 2 ? lk_column_real(&rows.y, row) : 0;
                room->weights[count] = weight;
                room->steps[count] = step;
                room->lapses[count++] = lapse;
                irregular |= idle != 0;
                lapsed |= lapse != 0;
                lapse = 0;
            } else {
                lapse += lapse_of(request, timed, step < LK_FORGOTTEN ? step : LK_FORGOTTEN);
            }
            present_rows++;
            idle = 0;
        }
        room->entered[row] = (int16_t)count;
        ages[row] = ignores ? lapse : lapse + idle;
    }
    clock->rows += (double)present_rows;
    clock->idle = idle;
    clock->lapse = lapse;
    lk_ewm_block *block = &room->block;
    block->count = count;
    block->values[0] = room->values[0];
    block->values[1] = room->values[1];
    block->weights = weighted ? room->weights : NULL;
    block->steps = irregular ? room->steps : NULL;
    block->lapses = lapsed ? room->lapses : NULL;
    block->results = room->results + 1;
}

static double decayed(double sum, double half_lives) {
    if (half_lives == 0 || !isfinite(sum)) {
        return sum;
    }
    return half_lives < 1000 ? sum * exp2(-half_lives) : 0;
}

/* Any other rows. Until its result is known, out[i] holds the age that `gather` gives row i. */
static void advance_with_gaps(const lk_ewm_request *request, lk_ewm_state *state,
                              const lk_sample *rows, const double *steps, double *out,
                              workspace *room) {
    lk_ewm_block *block = &room->block;
    const int64_t length = rows->x.length;
    const lk_ewm_column before = state->columns[0];
    double rows_so_far = state->weights.rows;
    const double of_no_weight = request->statistic == LK_OF_SUM ? 0 : lk_missing();
    room->results[0] = state->weights.total > 0 ? state->result : of_no_weight;
    gather(request, &state->weights, rows, steps, out, room);
    if (block->count > 0) {
        LK_PER_ISA(lk_ewm_share)(request, state, block);
        LK_PER_ISA(lk_ewm_scan)(request, state, block);
    }
    if (request->statistic == LK_OF_SUM) {
        for (int64_t row = 0; row < length; row++) {
            out[row] = decayed(room->results[room->entered[row]], out[row]);
        }
    } else if (request->statistic == LK_OF_ZSCORE) {
        for (int64_t row = 0; row < length; row++) {
            const int last = room->entered[row] - 1;
            out[row] = one_zscore(
                lk_column_real(&rows->x, row), last < 0 ? before.pivot : block->pivots[0][last],
                last < 0 ? before.deviation * before.unit : block->deviations[last],
                room->present[row] ? room->results[last + 1] : lk_missing());
        }
    } else {
        for (int64_t row = 0; row < length; row++) {
            out[row] = room->results[room->entered[row]];
        }
    }
    for (int64_t row = 0; row < length && rows_so_far < request->min_samples; row++) {
        rows_so_far += room->present[row];
        out[row] = rows_so_far < request->min_samples ? lk_missing() : out[row];
    }
}

void LK_PER_ISA(lk_ewm_advance)(const lk_ewm_request *request, lk_ewm_state *state,
                                const lk_sample *rows, const double *steps, double *out) {
    workspace room;
    room.block.timed = steps != NULL;
    const lk_ewm_weights *weights = &state->weights;
    for (int64_t first = 0, count; first < rows->x.length; first += count) {
        /* Without `adjust`, the very first row has a rule of its own. */
        const bool starts = weights->total == 0 && !request->adjust;
        count = lk_min(starts && weights->idle + weights->rows == 0 ? 1 : LK_EWM_BLOCK,
                       rows->x.length - first);
        const lk_sample some = lk_sample_slice(rows, first, count);
        const bool complete = !starts && weights->idle == 0 && weights->lapse == 0 &&
                              is_complete(&some.x) && is_complete(&some.y) &&
                              is_complete(&some.weights) && !has_zero(&some.weights);
        (complete ? advance_complete : advance_with_gaps)(
            request, state, &some, steps ? steps + first : NULL, out + first, &room);
    }
}

void LK_PER_ISA(lk_ewm_compare)(const lk_ewm_request *request, const lk_ewm_state *state,
                                const lk_sample *rows, double *out) {
    const lk_ewm_column *x = state->columns;
    const bool known = state->weights.total > 0 && state->weights.rows >= request->min_samples;
    for (int64_t row = 0; row < rows->x.length; row++) {
        out[row] =
            one_zscore(lk_column_real(&rows->x, row), x->pivot, x->deviation * x->unit,
                       known && is_present(request, rows, row) ? state->result : lk_missing());
    }
}

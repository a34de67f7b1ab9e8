#include "stats/moments/windows/lanes.h"

#include "driver/scan.h"
#include "stats/moments/guard.h"
#include "stats/moments/windows/terms.h"

/* STEPS rows of each segment are transposed at a time, so that a vector holds one row of each
 * segment. */
enum { STEPS = 32, TRANSPOSED = STEPS * LK_LANES };

enum {
    CHUNKS_PER_GROUP = 32,
    FEW_TERMS = 3 /* With no more, a loop over rows waits for its additions. */
};

typedef struct segments {
    const lk_lanes *run;
    int64_t starts[LK_LANES]; /* The last may overlap the one before. */
    int64_t steps;
    int64_t cache_lines[STEPS]; /* A row in each cache line of the first STEPS results. */
    bool in_range;              /* The values are known to be in range (see guard.h). */
    bool searched;              /* The values have been searched for one out of range. */
    bool needs_range;           /* Knowing that would have saved a window from rejection. */
    unsigned rejected;          /* A bit for each lane that had a rejection in these STEPS. */
    double *block[3];           /* The last `length` rows of x, y and the weights, in a ring. */
    double *later; /* For each chunk of the old block, the sums of the chunks after it. */
    _Alignas(64) double fresh[4][TRANSPOSED]; /* The rows that enter, and then the own values. */
    _Alignas(64) double results[LK_MAX_VECTOR_FIELDS][TRANSPOSED];
} segments;

/* Transpose `count` <= STEPS rows from `row` on in each segment, a multiple of LK_LANES. */
static void transpose_in(const segments *all, const lk_column *column, bool masked, int64_t row,
                         int64_t count, double *to) {
    const bool in_place = is_readable_in_place(column, masked);
    double staged[LK_LANES][STEPS];
    const double *streams[LK_LANES];
    LK_UNROLL
    for (int lane = 0; lane < LK_LANES; lane++) {
        streams[lane] =
            in_place ? (const double *)column->values + all->starts[lane] + row : staged[lane];
    }
    for (int lane = 0; !in_place && lane < LK_LANES; lane++) {
        const lk_column rows = lk_column_slice(column, all->starts[lane] + row, count);
        LK_PER_ISA(lk_copy_marked)(&rows, masked ? INFINITY : NAN, staged[lane]);
    }
    for (int64_t step = 0; step < count; step += LK_LANES) {
        lk_vec rows[LK_LANES];
        lk_vec_load_transposed(streams, step, rows);
        LK_UNROLL
        for (int i = 0; i < LK_LANES; i++) {
            lk_vec_store(to + (step + i) * LK_LANES, rows[i]);
        }
    }
}

static void transpose_rows_in(const segments *all, int64_t row, int64_t count, double *const *to,
                              int64_t at) {
    const lk_sample *rows = &all->run->rows;
    const lk_column *const columns[] = {&rows->x, &rows->y, &rows->weights};
    for (int i = 0; i < LK_COUNT(columns); i++) {
        if (lk_given(columns[i])) {
            transpose_in(all, columns[i], all->run->masked, row, count, to[i] + at * LK_LANES);
        }
    }
}

/* Transpose buffered results, whose fields are `pitch` apart, back to results `first` to
 * `first + count - 1` of each segment. */
static void transpose_out(const segments *all, const double *results, int64_t pitch, int64_t first,
                          int64_t count) {
    for (int field = 0; field < all->run->request->fields; field++) {
        double *streams[LK_LANES];
        LK_UNROLL
        for (int lane = 0; lane < LK_LANES; lane++) {
            streams[lane] =
                all->run->out + field * all->run->field_stride + all->starts[lane] + first;
        }
        for (int64_t step = 0; step < count; step += LK_LANES) {
            lk_vec rows[LK_LANES];
            LK_UNROLL
            for (int i = 0; i < LK_LANES; i++) {
                rows[i] = lk_vec_load(results + field * pitch + (step + i) * LK_LANES);
            }
            lk_vec_store_transposed(streams, step, rows);
        }
    }
}

static void search_range(segments *all) {
    const lk_sample *rows = &all->run->rows;
    all->searched = true;
    all->in_range = !LK_PER_ISA(lk_any_out_of_range)(&rows->x) &&
                    !(lk_given(&rows->y) && LK_PER_ISA(lk_any_out_of_range)(&rows->y));
}

static void mark_suspects(segments *all, int64_t first, int64_t count) {
    for (; all->rejected != 0; all->rejected &= all->rejected - 1) {
        const int64_t result = all->starts[lk_trailing_zeros(all->rejected)] + first;
        all->run->suspect[result / LK_TILE] = true;
        all->run->suspect[(result + count - 1) / LK_TILE] = true;
    }
}

/* Write the results of `count` steps whose sums are in the tile. */
static void finish_powers(segments *all, int64_t first, int64_t count) {
    const lk_lanes *run = all->run;
    lk_tile_output *output = run->output;
    run->tile->windows = count * LK_LANES;
    run->tile->length = run->masked ? 0 : run->length;
    output->in_range = all->in_range;
    const int rejections = LK_PER_ISA(lk_finalize_powers)(run->request, run->tile, output);
    for (int i = 0; i < rejections; i++) {
        output->out[output->rejected[i]] = lk_from_bits(LK_REJECTED_BITS);
        all->rejected |= 1U << output->rejected[i] % LK_LANES;
    }
    /* A few rejections cost less than the search. */
    all->needs_range |= rejections >= STEPS;
    transpose_out(all, output->out, output->field_stride, first, count);
}

LK_INLINE lk_mask can_pivot(variant v, loaded row) {
    const lk_mask usable = lk_mask_and(row.has_weight, lk_vec_is_finite(row.x));
    return v.pair ? lk_mask_and(usable, lk_vec_is_finite(row.y)) : usable;
}

LK_INLINE pivot either(lk_mask mask, pivot yes, pivot no) {
    return (pivot){lk_vec_select(mask, yes.x, no.x), lk_vec_select(mask, yes.y, no.y)};
}

/* The pivot is the new block's first row, which is in all of its windows, or else the latest usable
 * row before that. If `wanted` is 3, it is the median of three such rows, which is seldom an
 * outlier. */
LK_INLINE pivot choose_pivot(variant v, view first, view block, int64_t length, int wanted) {
    /* Where rows can be unusable, looking at a few more costs less than a mispredicted branch. */
    const int64_t always_to = length - (v.masked ? 2 : 0);
    loaded next = load_rows(v, first, 0, lk_mask_full());
    pivot found[3] = {no_pivot(), no_pivot(), no_pivot()};
    lk_mask has[3] = {lk_mask_from_bits(0), lk_mask_from_bits(0), lk_mask_from_bits(0)};
    for (int64_t row = length - 1;; row--) {
        lk_mask usable = can_pivot(v, next);
        LK_UNROLL
        for (int i = 0; i < wanted; i++) {
            const lk_mask taken = lk_mask_and_not(usable, has[i]);
            found[i] = either(taken, (pivot){next.x, next.y}, found[i]);
            has[i] = lk_mask_or(has[i], taken);
            usable = lk_mask_and_not(usable, taken);
        }
        if (row == 0 || (row < always_to && lk_mask_all(has[wanted - 1]))) {
            break;
        }
        next = load_rows(v, block, row * LK_LANES, lk_mask_full());
    }
    const pivot median = {lk_vec_median3(found[0].x, found[1].x, found[2].x),
                          lk_vec_median3(found[0].y, found[1].y, found[2].y)};
    return wanted == 1 ? found[0] : either(has[2], median, found[0]);
}

LK_INLINE void add_row(variant v, view rows, int64_t row, pivot about, lk_vec *sums) {
    const factors of = factors_within(v, rows, row * LK_LANES, about, true, lk_mask_full());
    EACH_TERM(t, v) {
        sums[t] = is_product(v, t) ? lk_vec_mul_add(of.left[t], of.right[t], sums[t])
                                   : lk_vec_add(of.left[t], sums[t]);
    }
}

/* A sum of chunks. It is taken in groups of them, so that long windows keep their digits. */
typedef struct grouped_sum {
    lk_vec groups[LK_MAX_TERMS];
    lk_vec rest[LK_MAX_TERMS];
} grouped_sum;

LK_INLINE void add_chunk(variant v, int64_t chunk, const lk_vec *sums, grouped_sum *to) {
    EACH_TERM(t, v) { to->rest[t] = lk_vec_add(to->rest[t], sums[t]); }
    if (chunk % CHUNKS_PER_GROUP == 0) {
        EACH_TERM(t, v) { to->groups[t] = lk_vec_add(to->groups[t], to->rest[t]); }
        clear(v, to->rest);
    }
}

LK_INLINE void clear_grouped(variant v, grouped_sum *sum) {
    clear(v, sum->groups);
    clear(v, sum->rest);
}

LK_INLINE lk_vec total_of(const grouped_sum *sum, int term) {
    return lk_vec_add(sum->groups[term], sum->rest[term]);
}

/* For each chunk of the old block, sum the terms of all chunks after it. */
LK_INLINE void sum_later_chunks(variant v, view block, int64_t length, pivot about, double *later) {
    grouped_sum total;
    clear_grouped(v, &total);
    for (int64_t chunk = (length - 1) / LK_LANE_CHUNK; chunk > 0; chunk--) {
        EACH_TERM(t, v) {
            lk_vec_store(later + (chunk * terms_of(v) + t) * LK_LANES, total_of(&total, t));
        }
        lk_vec sums[LK_MAX_TERMS];
        clear(v, sums);
        const int64_t end = lk_min((chunk + 1) * LK_LANE_CHUNK, length);
        lk_vec odd[LK_MAX_TERMS]; /* A second chain of additions, where the terms are few. */
        clear(v, odd);
        int64_t row = chunk * LK_LANE_CHUNK;
        for (; terms_of(v) <= FEW_TERMS && row + 1 < end; row += 2) {
            add_row(v, block, row, about, sums);
            add_row(v, block, row + 1, about, odd);
        }
        for (; row < end; row++) {
            add_row(v, block, row, about, sums);
        }
        EACH_TERM(t, v) { sums[t] = lk_vec_add(sums[t], odd[t]); }
        add_chunk(v, chunk, sums, &total);
    }
    EACH_TERM(t, v) { lk_vec_store(later + t * LK_LANES, total_of(&total, t)); }
}

/* Where the lanes are in their blocks. */
typedef struct cursor {
    int64_t row;       /* In the block. */
    int64_t chunk_end; /* The row before which `suffixes` runs out. */
    pivot about;
    grouped_sum earlier;         /* Of the new block's whole chunks. */
    lk_vec prefix[LK_MAX_TERMS]; /* Of its rows since. */
} cursor;

/* Start the next chunk, and a new block if the last one is complete. For each row of the chunk,
 * `suffixes` gets the sums over that row's window without the rows of this chunk, which the caller
 * adds as they enter. */
LK_INLINE void start_chunk(variant v, const segments *all, view block, view first, int64_t length,
                           cursor *at, lk_vec *suffixes) {
    const bool chunked = length > LK_LANE_CHUNK;
    lk_vec sums[LK_MAX_TERMS];
    clear(v, sums);
    if (at->row == length) {
        at->row = 0;
        at->about = v.order == 1 || (v.order >= 4 && all->run->request->form.raw) ? no_pivot()
                    : length < MIN_ROWS_FOR_MEDIAN ? choose_pivot(v, first, block, length, 1)
                                                   : choose_pivot(v, first, block, length, 3);
        if (chunked) {
            sum_later_chunks(v, block, length, at->about, all->later);
            clear_grouped(v, &at->earlier);
        }
    } else {
        add_chunk(v, at->row / LK_LANE_CHUNK, at->prefix, &at->earlier);
    }
    if (chunked) {
        const double *later = all->later + at->row / LK_LANE_CHUNK * terms_of(v) * LK_LANES;
        EACH_TERM(t, v) {
            sums[t] = lk_vec_add(total_of(&at->earlier, t), lk_vec_load(later + t * LK_LANES));
        }
    }
    clear(v, at->prefix);
    at->chunk_end = lk_min(at->row + LK_LANE_CHUNK, length);
    int64_t row = at->chunk_end - 1;
    /* With few terms, each addition would wait for the last. Rows in pairs halve that wait. */
    for (; terms_of(v) <= FEW_TERMS && row >= at->row + 2; row -= 2) {
        lk_vec terms[LK_MAX_TERMS];
        terms_at(v, block, row * LK_LANES, at->about, terms);
        EACH_TERM(t, v) {
            suffixes[(row - at->row) * terms_of(v) + t] = sums[t];
            suffixes[(row - 1 - at->row) * terms_of(v) + t] = lk_vec_add(sums[t], terms[t]);
        }
        add_row(v, block, row - 1, at->about, terms);
        EACH_TERM(t, v) { sums[t] = lk_vec_add(sums[t], terms[t]); }
    }
    for (;; row--) {
        EACH_TERM(t, v) { suffixes[(row - at->row) * terms_of(v) + t] = sums[t]; }
        if (row == at->row) {
            return;
        }
        add_row(v, block, row, at->about, sums);
    }
}

/* Prefetch one cache line of the results that are about to be written, and one of each column's
 * next rows. Spreading the prefetches over the steps lets memory traffic overlap the arithmetic. */
LK_INLINE void prefetch(variant v, view source, const double *out, int64_t row, int64_t length) {
    LK_PREFETCH_AT(out, row);
    LK_PREFETCH_AT(source.x, row + length + STEPS);
    if (v.pair) {
        LK_PREFETCH_AT(source.y, row + length + STEPS);
    }
    if (v.weighted) {
        LK_PREFETCH_AT(source.weights, row + length + STEPS);
    }
}

/* Slide the window along every segment, one row at a step, and write the results. */
LK_INLINE void slide(variant v, lk_moment_statistic statistic, int fields, segments *all) {
    const lk_lanes *run = all->run;
    const int64_t length = run->length;
    lk_settings settings = lk_settings_of(&run->request->options);
    settings.normalize = v.weighted && settings.normalize;
    const lk_corrections corrections = lk_corrections_for(lk_vec_splat((double)length));
    settings.of_fixed_size = v.masked || v.weighted ? NULL : &corrections;
    const lk_vec min_samples = lk_vec_splat((double)run->min_samples);
    double *const ring[] = {all->block[0], all->block[1], all->block[2]};
    double *const entering[] = {all->fresh[0], all->fresh[1], all->fresh[2]};
    const view block = {ring[0], ring[1], ring[2]};
    const view fresh = {entering[0], entering[1], entering[2]};
    const view source = {run->rows.x.values, run->rows.y.values, run->rows.weights.values};
    const double *out = run->out;
    lk_vec suffixes[LK_LANE_CHUNK * LK_MAX_TERMS];
    cursor at = {length, length};
    double (*const planes)[LK_PLANE_LENGTH] = run->tile->planes;
    for (int64_t first = 0; first < all->steps; first += STEPS) {
        const int64_t count = lk_min(STEPS, all->steps - first);
        transpose_rows_in(all, first + length - 1, count, entering, 0);
        if (lk_compares_own_row(statistic)) {
            transpose_in(all, &run->own, false, first, count, all->fresh[3]);
        }
        for (int64_t step = 0; step < count;) {
            if (at.row == at.chunk_end) {
                start_chunk(v, all, block, view_from(v, fresh, step * LK_LANES), length, &at,
                            suffixes);
            }
            const lk_vec *suffix = suffixes + at.row % LK_LANE_CHUNK * terms_of(v);
            const int64_t end = lk_min(count, step + at.chunk_end - at.row);
            for (; step < end; step++, at.row++, suffix += terms_of(v)) {
                add_row(v, fresh, step, at.about, at.prefix);
                prefetch(v, source, out, first + all->cache_lines[step], length);
                LK_UNROLL
                for (int i = 0; i < 3; i++) {
                    if (i == 0 || (i == 1 ? v.pair : v.weighted)) {
                        lk_vec_store(ring[i] + at.row * LK_LANES,
                                     lk_vec_load(entering[i] + step * LK_LANES));
                    }
                }
                lk_vec sums[LK_MAX_TERMS];
                EACH_TERM(t, v) { sums[t] = lk_vec_add(at.prefix[t], suffix[t]); }
                if (statistic == LK_OF_MOMENT) {
                    EACH_TERM(t, v) {
                        lk_vec_store(planes[plane_of(v, t)] + step * LK_LANES, sums[t]);
                    }
                    lk_vec_store(planes[LK_PIVOTS] + step * LK_LANES, at.about.x);
                    continue;
                }
                lk_sums s = {.base = {at.about.x, at.about.y}, .uniform = !v.masked && !v.weighted};
                s.count = v.masked ? sums[terms_of(v) - 1] : lk_vec_splat((double)length);
                s.weight = v.weighted ? sums[powers_of(v)] : s.count;
                s.sampling = v.sampling;
                s.squared_weights = sums[v.sampling ? powers_of(v) + 1 : 0];
                s.enough = v.masked ? lk_vec_le(min_samples, s.count) : lk_mask_full();
                if (lk_compares_own_row(statistic)) {
                    s.own = lk_vec_load(all->fresh[3] + step * LK_LANES);
                }
                save_a_division(statistic, &s);
                lk_mask rejected = center_sums(sums, 1 + v.pair, v.order,
                                               (known_values){.lasting_pivots = true}, &s);
                const lk_mask inaccurate = rejects_statistic(statistic, &s, &settings);
                rejected = lk_mask_or(rejected, inaccurate);
                lk_vec results[LK_MAX_VECTOR_FIELDS];
                s.no_nan = true;
                lk_finalize_sums(statistic, &s, &settings, results);
                if (LK_UNLIKELY(lk_mask_any(rejected))) {
                    const known_values assumed = {true, v.masked && shows_the_mean(statistic) &&
                                                            !run->rows.x.nan_is_missing};
                    const lk_mask if_in_range =
                        lk_mask_or(center_sums(sums, 1 + v.pair, v.order, assumed, &s), inaccurate);
                    s.no_nan = false;
                    lk_finalize_sums(statistic, &s, &settings, results);
                    all->needs_range |= lk_mask_any(lk_mask_and_not(rejected, if_in_range));
                    rejected = all->in_range ? if_in_range : rejected;
                    all->rejected |= lk_mask_bits(rejected);
                    results[0] = lk_vec_select(
                        rejected, lk_vec_splat(lk_from_bits(LK_REJECTED_BITS)), results[0]);
                }
                LK_UNROLL
                for (int field = 0; field < fields; field++) {
                    lk_vec_store(all->results[field] + step * LK_LANES, results[field]);
                }
            }
        }
        if (statistic == LK_OF_MOMENT) {
            finish_powers(all, first, count);
        } else {
            transpose_out(all, all->results[0], TRANSPOSED, first, count);
        }
        if (all->rejected != 0) {
            mark_suspects(all, first, count);
        }
        if (all->needs_range && !all->searched) {
            search_range(all);
        }
    }
}

/* Each variant is a function of its own, which keeps the compiler's work and stack frames small. */
#define DEFINE_MODE(statistic, columns, order, fields, m, w, s)                                    \
    static void slide_##statistic##order##m##w##s(segments *all) {                                 \
        if (!(s) || lk_may_depend_on_size(statistic)) {                                            \
            slide((variant){order, (columns) == 2, m, w, s}, statistic, fields, all);              \
        }                                                                                          \
    }
#define DEFINE(...) FOR_EACH_MODE(DEFINE_MODE, __VA_ARGS__)
/* The last three serve LK_OF_APPROX_QUANTILE too. */
#define FOR_EACH_KERNEL(X)                                                                         \
    LK_VECTOR_STATISTICS(X)                                                                        \
    X(LK_OF_MOMENT, 1, 4, 0) X(LK_OF_MOMENT, 1, 6, 0) X(LK_OF_MOMENT, 1, 8, 0)
FOR_EACH_KERNEL(DEFINE)

#define LIST_MODE(statistic, order, m, w, s) slide_##statistic##order##m##w##s,
#define LIST(statistic, columns, order, fields) {FOR_EACH_MODE(LIST_MODE, statistic, order)},
static void (*const KERNELS[][MODES])(segments *) = {FOR_EACH_KERNEL(LIST)};

static int kernel_of(const lk_request *request) {
    const int statistic = (int)request->spec.statistic;
    return statistic < LK_OF_MOMENT ? statistic : LK_OF_MOMENT + (lk_summed_order(request) - 4) / 2;
}

void LK_PER_ISA(lk_roll_lanes)(const lk_lanes *run) {
    const int64_t windows = run->own.length;
    const bool weighted = lk_given(&run->rows.weights);
    segments all;
    all.run = run;
    /* With an odd number of vectors in a segment, the segments fall in different sets of the
     * cache. */
    all.steps = (lk_ceil_div(windows, LK_LANES * LK_LANES) | (LK_LANES > 1)) * LK_LANES;
    for (int lane = 0; lane < LK_LANES; lane++) {
        all.starts[lane] = lk_min(lane * all.steps, windows - all.steps);
    }
    for (int step = 0; step < STEPS; step++) {
        all.cache_lines[step] = all.starts[step % LK_LANES] + LK_LANES + step / LK_LANES * LK_LANES;
    }
    all.in_range = all.searched = all.needs_range = false;
    all.rejected = 0;
    const int64_t pitch = (run->length + LK_LANE_CHUNK) * LK_LANES;
    all.block[0] = run->scratch;
    all.block[1] = all.block[0] + pitch * lk_given(&run->rows.y);
    all.block[2] = all.block[1] + pitch * weighted;
    all.later = all.block[2] + pitch;
    /* The block before the first lacks its row 0, which no window needs. It gets a few rows
     * too many, which nothing reads. */
    const int64_t before = lk_ceil_div(run->length - 1, LK_LANES) * LK_LANES;
    for (int64_t row = 0; row < before; row += STEPS) {
        transpose_rows_in(&all, row, lk_min(STEPS, before - row), all.block, row + 1);
    }
    KERNELS[kernel_of(run->request)][mode_of(run->masked, weighted, run->request->form.sampling)](
        &all);
}

int LK_PER_ISA(lk_list_rejected)(const double *results, int64_t count, int16_t *list) {
    const lk_vec mark = lk_vec_splat(lk_from_bits(LK_REJECTED_BITS));
    int found = 0;
    for (int64_t k = 0; k < count; k += LK_LANES) {
        const lk_mask marked = lk_vec_same_bits(lk_vec_load_upto(results + k, count - k), mark);
        for (unsigned lanes = lk_mask_bits(marked); lanes != 0; lanes &= lanes - 1) {
            list[found++] = (int16_t)(k + lk_trailing_zeros(lanes));
        }
    }
    return found;
}

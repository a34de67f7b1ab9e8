/* The sums a[i] + b[j] form a matrix that is sorted along each row and column. Those within a limit
 * lie under a staircase, and one walk along it counts them (saddleback search). As for Qn, secant
 * steps on that count narrow a bracket until it holds few sums, and the answer is selected from
 * those. */
#include "stats/robust/pair_sums.h"

#include "order/sort.h"
#include "stats/robust/samples.h"

/* The walk goes by square tiles of this side, in which all sums are compared at once. */
enum { SIDE = 8, VECTORS = SIDE * SIDE / LK_LANES };

/* After this many steps without halving the miss, the bracket is bisected. Bisection of its bit
 * patterns ends any search within the second number, unless the data change meanwhile. */
enum { MOST_STALLS = 3, MOST_STEPS = 1000 };

/* The finite values of the samples. Of a `triangle`, in which b is a, only j >= i counts. */
typedef struct matrix {
    const double *a;
    const double *b;
    int64_t rows;
    int64_t columns;
    bool triangle;
    double unit; /* The values are multiplied by it: 1, or a half if a sum might overflow. */
} matrix;

/* The number of sums within a limit, the largest of them, and the smallest beyond it. */
typedef struct tally {
    int64_t count;
    double within;
    double beyond;
} tally;

LK_INLINE double sum_at(const matrix *m, int64_t i, int64_t j) {
    return m->a[i] * m->unit + m->b[j] * m->unit;
}

LK_INLINE void join(tally *total, tally more) {
    total->count += more.count;
    total->within = more.within > total->within ? more.within : total->within;
    total->beyond = more.beyond < total->beyond ? more.beyond : total->beyond;
}

/* The first column from `first` on whose sum in row i is beyond the limit, or the end. */
LK_INLINE int64_t edge_of(const matrix *m, int64_t i, int64_t first, double limit) {
    for (int64_t end = m->columns; first < end;) {
        const int64_t middle = first + (end - first) / 2;
        const bool within = sum_at(m, i, middle) <= limit;
        first = within ? middle + 1 : first;
        end = within ? end : middle;
    }
    return first;
}

/* Count the rows from `first` to `last` - 1 one at a time. */
static void count_rows(const matrix *m, int64_t first, int64_t last, double limit, tally *total) {
    for (int64_t i = first; i < last; i++) {
        const int64_t start = m->triangle ? i : 0;
        const int64_t edge = edge_of(m, i, start, limit);
        join(total, (tally){edge - start, edge > start ? sum_at(m, i, edge - 1) : -INFINITY,
                            edge < m->columns ? sum_at(m, i, edge) : INFINITY});
    }
}

/* A rectangle whose sides are whole tiles. */
typedef struct count_job {
    matrix tiled;
    double limit;
    tally parts[LK_MOST_PARTS];
} count_job;

static void count_part(void *context, int index, int64_t first, int64_t last) {
    count_job *job = context;
    const matrix m = job->tiled;
    const double limit = job->limit;
    const lk_vec unit = lk_vec_splat(m.unit);
    lk_vec counts[2] = {lk_vec_zero(), lk_vec_zero()};
    lk_vec within[2] = {lk_vec_splat(-INFINITY), lk_vec_splat(-INFINITY)};
    lk_vec beyond[2] = {lk_vec_splat(INFINITY), lk_vec_splat(INFINITY)};
    int64_t count = 0;
    int64_t j = lk_min(edge_of(&m, first, 0, limit), m.columns - 1) / SIDE * SIDE;
    for (int64_t i = first; i < last && j >= 0;) {
        LK_UNROLL_WIDE
        for (int v = 0; v < VECTORS; v++) {
            const lk_vec rows = lk_vec_mul(lk_vec_load(m.a + i + v / SIDE * LK_LANES), unit);
            const lk_vec sum = lk_vec_mul_add(lk_vec_splat(m.b[j + v % SIDE]), unit, rows);
            const lk_mask near = lk_vec_le(sum, lk_vec_splat(limit));
            const int k = v % 2;
            counts[k] = lk_vec_select(near, lk_vec_add(counts[k], lk_vec_splat(1)), counts[k]);
            within[k] = lk_vec_select(near, lk_vec_max(within[k], sum), within[k]);
            beyond[k] = lk_vec_select(near, beyond[k], lk_vec_min(beyond[k], sum));
        }
        /* If the tile's lower left corner is within the limit, so is all to its left. Otherwise
         * all below it is beyond. */
        const int64_t down = sum_at(&m, i + SIDE - 1, j) <= limit;
        count += -down & (j * SIDE);
        i += down * SIDE;
        j -= (1 - down) * SIDE;
    }
    job->parts[index] =
        (tally){count + (int64_t)lk_vec_reduce_add(lk_vec_add(counts[0], counts[1])),
                lk_vec_reduce_max(lk_vec_max(within[0], within[1])),
                lk_vec_reduce_min(lk_vec_min(beyond[0], beyond[1]))};
}

/* Count what the tiles of a triangle leave out, and return their rectangle. It lies above and to
 * the right of the point where the staircase meets the diagonal. */
static matrix tile_triangle(const matrix *m, double limit, tally *total) {
    const matrix diagonal = {(const double[]){0}, m->a, 1, m->rows, false, 2 * m->unit};
    const int64_t meeting = edge_of(&diagonal, 0, 0, limit);
    const int64_t first = m->rows % SIDE;
    const int64_t corner = first + lk_max(meeting - first, 0) / SIDE * SIDE;
    count_rows(m, 0, first, limit, total);
    count_rows(m, corner, lk_min(meeting + 1, m->rows), limit, total);
    if (corner > first) {
        join(total,
             (tally){lk_triangle(corner - first), sum_at(m, corner - 1, corner - 1), INFINITY});
    }
    return (matrix){m->a + first, m->a + corner, corner - first, m->rows - corner, false, m->unit};
}

static matrix tile_rectangle(const matrix *m, double limit, tally *total) {
    matrix tiled = *m;
    tiled.rows -= m->rows % SIDE;
    tiled.columns -= m->columns % SIDE;
    const matrix transposed = {m->b, m->a, m->columns, tiled.rows, false, m->unit};
    count_rows(m, tiled.rows, m->rows, limit, total);
    count_rows(&transposed, tiled.columns, m->columns, limit, total);
    return tiled;
}

static tally count_sums(const matrix *m, double limit, lk_workspace *work) {
    tally total = {0, -INFINITY, INFINITY};
    count_job job;
    job.tiled = m->triangle ? tile_triangle(m, limit, &total) : tile_rectangle(m, limit, &total);
    job.limit = limit;
    const int parts = job.tiled.rows > 0 && job.tiled.columns > 0
                          ? lk_for_each_part(work, job.tiled.rows, 3, count_part, &job)
                          : 0;
    for (int part = 0; part < parts; part++) {
        join(&total, job.parts[part]);
    }
    return total;
}

/* Write up to `room` sums from `low` to `high`, and return their number. */
static int64_t collect(const matrix *m, double low, double high, double *out, int64_t room) {
    int64_t count = 0;
    int64_t end = m->columns;
    for (int64_t i = 0; i < m->rows; i++) {
        const int64_t start = m->triangle ? i : 0;
        while (end > start && sum_at(m, i, end - 1) > high) {
            end--;
        }
        if (end <= start) {
            break;
        }
        for (int64_t j = end - 1; j >= start && sum_at(m, i, j) >= low && count < room; j--) {
            out[count++] = sum_at(m, i, j);
        }
    }
    return count;
}

/* A sum, and the number of sums below it or, at the upper end of a bracket, up to it. */
typedef struct point {
    double sum;
    int64_t count;
} point;

/* `last` and `slope` carry over from one rank to the next, which is seldom far away. */
typedef struct search {
    matrix m;
    int64_t total;
    int64_t capacity; /* The most sums that are held at once. */
    point last;
    double slope; /* The growth of the sum for each rank, near `last`. */
    lk_workspace *work;
} search;

static double next_limit(const search *job, int64_t k, point low, point high, int stalls) {
    /* Aim a little past the answer, on the side where the bracket is still wide. */
    const int64_t aim = k + (high.count - k > k - low.count ? 1 : -1) * (job->capacity / 4);
    double limit = job->last.sum + job->slope * (double)(aim - job->last.count);
    if (stalls >= MOST_STALLS || !isfinite(limit)) {
        limit = stalls % 2 == 1 ? low.sum / 2 + high.sum / 2
                                : lk_value_of_key(lk_key_of(low.sum) / 2 + lk_key_of(high.sum) / 2);
    }
    return fmin(fmax(limit, low.sum), nextafter(high.sum, -INFINITY));
}

/* The k-th smallest sum, counted from 1. Both ends of the bracket are sums that occur, so it closes
 * however many ties there are. */
static double kth_sum(search *job, int64_t k) {
    const matrix *m = &job->m;
    point low = {sum_at(m, 0, 0), 0};
    point high = {sum_at(m, m->rows - 1, m->columns - 1), job->total};
    int64_t best_miss = INT64_MAX;
    for (int step = 0, stalls = 0; low.sum < high.sum && high.count - low.count > job->capacity &&
                                   step < MOST_STEPS && job->work->status == LK_OK;
         step++) {
        const tally found = count_sums(m, next_limit(job, k, low, high, stalls), job->work);
        if (found.count >= k) {
            high = (point){found.within, found.count};
        } else {
            low = (point){found.beyond, found.count};
        }
        const point now = {found.within / 2 + found.beyond / 2, found.count};
        const double slope = (now.sum - job->last.sum) / (double)(now.count - job->last.count);
        job->slope = step > 0 && slope > 0 && isfinite(slope) ? slope : job->slope;
        job->last = now;
        const int64_t miss = lk_max(found.count - k, k - found.count);
        stalls = miss < best_miss / 2 ? 0 : stalls + 1;
        best_miss = lk_min(best_miss, miss);
    }
    if (low.sum >= high.sum) {
        return high.sum;
    }
    const int64_t room = lk_clamp(high.count - low.count, 1, job->capacity);
    double *sums = lk_workspace_scratch(job->work, LK_SCRATCH_SELECT, room);
    const int64_t count = sums == NULL ? 0 : collect(m, low.sum, high.sum, sums, room);
    return count == 0 ? NAN
                      : LK_PER_ISA(lk_select_destructive)(
                            sums, count, lk_clamp(k - 1 - low.count, 0, count - 1), job->work);
}

static search search_in(matrix m, lk_workspace *work) {
    search job = {m, m.triangle ? lk_triangle(m.rows) : m.rows * m.columns, .work = work};
    if (job.total > 0) {
        const double size = fmax(fmax(-m.a[0], m.a[m.rows - 1]), fmax(-m.b[0], m.b[m.columns - 1]));
        job.m.unit = size > 0x1p1022 ? 0.5 : 1;
        const int64_t n = m.rows + m.columns;
        job.capacity = lk_max(lk_clamp(2 * n, LK_STACK_SCRATCH, 1 << 13), n / 16);
        /* Start at the sum of the medians, with a slope that is right for normal data. */
        job.last = (point){sum_at(&job.m, m.rows / 2, m.columns / 2), job.total / 2};
        job.slope = 1.3 / (double)job.total *
                    (sum_at(&job.m, m.rows * 3 / 4, m.columns * 3 / 4) -
                     sum_at(&job.m, m.rows / 4, m.columns / 4));
    }
    return job;
}

/* A sample as its negative infinities, its finite values and its positive infinities. */
typedef struct split {
    int64_t low;
    int64_t finite;
    int64_t high;
} split;

static split split_of(const double *x, int64_t n) {
    split parts = {0, n, 0};
    for (; parts.finite > 0 && x[parts.low] == -INFINITY; parts.finite--) {
        parts.low++;
    }
    for (; parts.finite > 0 && x[n - 1 - parts.high] == INFINITY; parts.finite--) {
        parts.high++;
    }
    return parts;
}

/* All pairs: those of finite values, those whose sum is -inf, and those of opposite infinities. */
typedef struct all_pairs {
    search finite;
    int64_t lowest;
    int64_t zeros;
} all_pairs;

static double kth_pair(all_pairs *all, int64_t k) {
    search *job = &all->finite;
    k -= all->lowest;
    if (k <= 0 || k > job->total + all->zeros) {
        return k <= 0 ? -INFINITY : INFINITY;
    }
    if (all->zeros > 0 && k > (job->total > 0 ? count_sums(&job->m, 0, job->work).count : 0)) {
        k -= all->zeros;
        if (k <= (job->total > 0 ? count_sums(&job->m, 0, job->work).count : 0)) {
            return 0;
        }
    }
    const double sum = kth_sum(job, k);
    return sum * ((job->m.triangle ? 0.5 : 1) / job->m.unit);
}

void LK_PER_ISA(lk_select_pairs)(lk_pairs pairs, int64_t depth, double *out, lk_workspace *work) {
    lk_vec_zero_upper();
    const bool triangle = pairs.b == NULL;
    const split a = split_of(pairs.a, pairs.n_a);
    const split b = triangle ? a : split_of(pairs.b, pairs.n_b);
    const matrix finite = {
        pairs.a + a.low, (triangle ? pairs.a : pairs.b) + b.low, a.finite, b.finite, triangle, 1};
    all_pairs all = {search_in(finite, work),
                     a.low * b.finite +
                         (triangle ? lk_triangle(a.low) : (a.low + a.finite) * b.low),
                     a.low * b.high + (triangle ? 0 : a.high * b.low)};
    const int64_t total = lk_count_pairs(pairs);
    const double low = kth_pair(&all, (total + 1) / 2);
    const double high = total % 2 == 0 ? kth_pair(&all, total / 2 + 1) : low;
    for (int side = 1; side <= 2 && depth > 0; side++) {
        out[side] = kth_pair(&all, side == 1 ? depth : total + 1 - depth) + 0.0;
    }
    out[0] =
        lk_vec_lane(lk_canonical(lk_interpolate(lk_vec_splat(low), lk_vec_splat(high), 0.5)), 0);
    lk_vec_zero_upper();
}

#include "stats/robust/distances.h"

#include "simd/shuffle.h"

#include <stdatomic.h>

/* The walks go by square tiles of this side, in which all entries are compared at once. */
enum { SIDE = LK_LANES == 1 ? 4 : 8, VECTORS = SIDE * SIDE / LK_LANES };

/* The matrix of distances. Tiles are aligned with the end of the sample, and the `leading` rows
 * before the first tile are handled one at a time. */
typedef struct table {
    const double *x;
    int64_t n;
    int64_t leading;
} table;

typedef struct count_job {
    table all;
    double limit;
    lk_distance_count parts[LK_MOST_PARTS];
} count_job;

/* Vector v < VECTORS of the tile at (i, j): some rows of one of its columns. */
LK_INLINE lk_vec tile_vector(const double *x, int64_t i, int64_t j, int v) {
    return lk_vec_sub(lk_vec_splat(x[j + v % SIDE]), lk_vec_load(x + i + v / SIDE * LK_LANES));
}

/* The first column whose distance from row i is beyond the limit, or n. */
static int64_t edge_of(const table *all, int64_t i, double limit) {
    int64_t low = i + 1;
    for (int64_t high = all->n; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        const bool within = all->x[middle] - all->x[i] <= limit;
        low = within ? middle + 1 : low;
        high = within ? high : middle;
    }
    return low;
}

/* The first column of the tile that the staircase enters in row i. */
static int64_t tile_of(const table *all, int64_t i, double limit) {
    return all->leading + (edge_of(all, i, limit) - 1 - all->leading) / SIDE * SIDE;
}

static void join(lk_distance_count *total, lk_distance_count more) {
    total->count += more.count;
    total->within = more.within > total->within ? more.within : total->within;
    total->beyond = more.beyond < total->beyond ? more.beyond : total->beyond;
}

/* The number of pairs to the left of the tile at (i, j), in its rows. Near the diagonal it is
 * negative, which cancels the tile's entries with j <= i: those get counted, but are not pairs. */
LK_INLINE int64_t left_of(int64_t i, int64_t j) {
    return (j - i - 1) * SIDE - SIDE * (SIDE - 1) / 2;
}

static void count_part(void *context, int index, int64_t first, int64_t last) {
    count_job *job = context;
    const table *all = &job->all;
    const double *x = all->x;
    const double limit = job->limit;
    const int64_t n = all->n;
    const int64_t stop = all->leading + last;
    lk_vec counts[2] = {lk_vec_zero(), lk_vec_zero()};
    lk_vec within[2] = {lk_vec_zero(), lk_vec_zero()};
    lk_vec beyond[2] = {lk_vec_splat(INFINITY), lk_vec_splat(INFINITY)};
    int64_t i = all->leading + first;
    int64_t j = tile_of(all, i, limit);
    int64_t count = left_of(i, j);
    while (i < stop && j < n) {
        LK_UNROLL_WIDE
        for (int v = 0; v < VECTORS; v++) {
            const lk_vec distance = tile_vector(x, i, j, v);
            const lk_mask near = lk_vec_le(distance, lk_vec_splat(limit));
            const int k = v % 2;
            counts[k] = lk_vec_select(near, lk_vec_add(counts[k], lk_vec_splat(1)), counts[k]);
            within[k] = lk_vec_select(near, lk_vec_max(within[k], distance), within[k]);
            beyond[k] = lk_vec_select(near, beyond[k], lk_vec_min(beyond[k], distance));
        }
        const int64_t right = x[j + SIDE - 1] - x[i + SIDE - 1] <= limit;
        j += right * SIDE;
        i += (1 - right) * SIDE;
        count += (right - 1) & left_of(i, j);
    }
    /* Take back the last addition if its rows belong to the next part. */
    count -= i == stop ? left_of(i, j) : 0;
    for (i += SIDE; i < stop; i += SIDE) {
        count += left_of(i, n);
    }
    job->parts[index] =
        (lk_distance_count){count + (int64_t)lk_vec_reduce_add(lk_vec_add(counts[0], counts[1])),
                            lk_vec_reduce_max(lk_vec_max(within[0], within[1])),
                            lk_vec_reduce_min(lk_vec_min(beyond[0], beyond[1]))};
}

lk_distance_count LK_PER_ISA(lk_count_distances)(const double *x, int64_t n, double limit,
                                                 lk_workspace *work) {
    count_job job;
    job.all = (table){x, n, n % SIDE};
    job.limit = limit;
    lk_distance_count total = {0, 0, INFINITY};
    for (int64_t i = 0; i < job.all.leading; i++) {
        const int64_t edge = edge_of(&job.all, i, limit);
        join(&total, (lk_distance_count){edge - i - 1, x[edge - 1] - x[i],
                                         edge < n ? x[edge] - x[i] : INFINITY});
    }
    const int parts = lk_for_each_part(work, n - job.all.leading, 1, count_part, &job);
    for (int part = 0; part < parts; part++) {
        join(&total, job.parts[part]);
    }
    return total;
}

typedef struct collect_job {
    table all;
    lk_distance_range range;
    double *out;
    atomic_int_least64_t count;
} collect_job;

/* Append one in every `thinning` of these distances to the output. `*skip` is the number still to
 * be passed over before the next is kept, and carries over between calls. */
static void append_thinned(collect_job *job, double *distances, int64_t count, int64_t *skip) {
    int64_t kept = count;
    if (job->range.thinning > 1) {
        for (kept = 0; *skip < count; *skip += job->range.thinning) {
            distances[kept++] = distances[*skip];
        }
        *skip -= count;
    }
    const int64_t start = lk_min(atomic_fetch_add(&job->count, kept), job->range.capacity);
    kept = lk_min(kept, job->range.capacity - start);
    if (count > 0) {
        memcpy(job->out + start, distances, (size_t)kept * sizeof *distances);
    }
}

static void collect_part(void *context, int index, int64_t first, int64_t last) {
    (void)index;
    enum { BATCH = 512 };
    collect_job *job = context;
    const double *x = job->all.x;
    const int64_t n = job->all.n;
    const int64_t leading = job->all.leading;
    const double low = job->range.low;
    const double high = job->range.high;
    double found[BATCH + SIDE * SIDE];
    int64_t count = 0;
    int64_t skip = 0;
    int64_t start = tile_of(&job->all, leading + first, nextafter(low, 0));
    for (int64_t i = leading + first; i < leading + last; i += SIDE) {
        while (start < n && x[start + SIDE - 1] - x[i] < low) {
            start += SIDE;
        }
        for (int64_t j = start; j < n && x[j] - x[i + SIDE - 1] <= high; j += SIDE) {
            LK_UNROLL_WIDE
            for (int v = 0; v < VECTORS; v++) {
                const lk_vec distance = tile_vector(x, i, j, v);
                const unsigned inside =
                    lk_mask_bits(lk_mask_and(lk_vec_le(lk_vec_splat(low), distance),
                                             lk_vec_le(distance, lk_vec_splat(high))));
                lk_vec_store(found + count, lk_vec_partition(distance, inside));
                count += lk_lane_count(inside);
            }
            if (count >= BATCH) {
                append_thinned(job, found, count, &skip);
                count = 0;
            }
        }
    }
    append_thinned(job, found, count, &skip);
}

int64_t LK_PER_ISA(lk_collect_distances)(const double *x, int64_t n, lk_distance_range range,
                                         double *out, lk_workspace *work) {
    collect_job job = {{x, n, n % SIDE}, range, out};
    int64_t skip = 0;
    for (int64_t i = 0; i < job.all.leading; i++) {
        const int64_t last = edge_of(&job.all, i, range.high);
        for (int64_t j = edge_of(&job.all, i, nextafter(range.low, 0)); j < last; j++) {
            double distance = x[j] - x[i];
            append_thinned(&job, &distance, 1, &skip);
        }
    }
    (void)lk_for_each_part(work, n - job.all.leading, 2, collect_part, &job);
    return lk_min(job.count, range.capacity);
}

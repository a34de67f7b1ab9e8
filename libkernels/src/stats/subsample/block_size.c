/* Block-size selection. The variance v(l) from blocks of side l is too small by a term in 1 / l,
 * which Richardson extrapolation, 2 v(l) - v(l / 2), removes. The side is doubled only until v
 * converges, because each doubling costs degrees of freedom. */
#include "stats/subsample/block_size.h"

#include "core/distributions.h"
#include "core/error.h"
#include "core/memory.h"
#include "stats/subsample/dyadic_means.h"

#include <float.h>
#include <libkernels/moments.h>

static const double CONVERGED = 0.1;    /* v has converged if a doubling changes it less. */
static const double GROWING_FAST = 1.5; /* Warn at this ratio. A trend in a series gives 2. */
static const double LONG_MEMORY = 1.7;  /* The least growth over two doublings that suggests it. */
static const double FALSE_ALARM = 1e-3; /* The level of each test against larger blocks. */

static const double LEAST_SITES = 8; /* All statistics but the mean are biased on fewer. */

enum { MOST_DOUBLINGS = 64, MOST_SITES_UNSHIFTED = 100000 };

static const char STILL_GROWING[] =
    "the variance was still growing with the block size, so the standard error is too small: the "
    "data have a trend or long memory, or are too few; model the trend or the memory, or use more "
    "data";
static const char NO_NEIGHBOURS[] =
    "too few sites have all their neighbours to measure dependence, so the standard error is that "
    "of independent data; use more data, or a coarser lattice with fewer gaps";
static const char TOO_NARROW[] =
    "x is read as one grid, which is too narrow for the blocks that it needs, so the standard "
    "error may be too small; if it holds several series, pass axis=0 with a named statistic, or "
    "use subsample_joint";
static const char CUT_BY_GAPS[] =
    "gaps keep the blocks far smaller than the data would allow, so dependence over longer "
    "distances is missed and the standard error may be too small; use a coarser lattice with fewer "
    "gaps";

/* A block moves a weighted statistic in proportion to its weight. So replace each block's weight
 * by its replicate's deviation, times that weight over their mean. */
static lk_status weigh_deviations(lk_block_variance *variance, double *weights, lk_error *error) {
    const int64_t n = variance->blocks.corners.total;
    const lk_column of_blocks = lk_column_of(weights, n);
    const lk_column replicates = lk_column_of(variance->replicates, n);
    double mean_weight;
    double center;
    LK_TRY(lk_mean(&of_blocks, NULL, NULL, &mean_weight, error));
    double squares = 0;
    for (int64_t i = 0; i < n; i++) {
        weights[i] = mean_weight > 0 ? weights[i] / mean_weight : 1;
        squares += weights[i] * weights[i];
    }
    variance->design_effect = squares / (double)n;
    LK_TRY(lk_mean(&replicates, &of_blocks, NULL, &center, error));
    for (int64_t i = 0; i < n; i++) { /* A block without weight has no replicate, and needs none. */
        weights[i] *= weights[i] > 0 ? variance->replicates[i] - center : 0;
    }
    return LK_OK;
}

/* The standard deviation of one value's replicates. */
static lk_status spread_of(const lk_region *region, const lk_statistic *statistic, int64_t value,
                           lk_block_variance *variance, double *sd, lk_error *error) {
    const int64_t n = variance->blocks.corners.total;
    lk_moment_options about_their_mean;
    lk_moment_options_init(&about_their_mean, sizeof about_their_mean);
    about_their_mean.ddof = 0;
    if (statistic->weight == NULL) {
        variance->design_effect = 1;
        const lk_column replicates = {variance->replicates + value, n, statistic->width};
        return lk_std(&replicates, NULL, &about_their_mean, sd, error);
    }
    double *terms = NULL;
    lk_status status = lk_replicates(region, &variance->blocks, statistic->weight, &terms, error);
    status = status == LK_OK ? weigh_deviations(variance, terms, error) : status;
    if (status == LK_OK) {
        status = lk_std(&(lk_column){terms, n}, NULL, &about_their_mean, sd, error);
    }
    lk_free(terms);
    return status;
}

lk_status lk_block_variance_compute(const lk_region *region, const lk_statistic *statistic,
                                    lk_block_variance *variance, lk_error *error) {
    if (variance->replicates == NULL) {
        LK_TRY(lk_replicates(region, &variance->blocks, statistic, &variance->replicates, error));
    }
    const int64_t width = statistic->width;
    if (variance->asymptotic_sd == NULL) {
        variance->asymptotic_sd = lk_alloc(width, sizeof *variance->asymptotic_sd);
        LK_TRY(variance->asymptotic_sd == NULL ? LK_NO_MEMORY(error) : LK_OK);
    }
    for (int64_t v = 0; v < width; v++) {
        double sd;
        LK_TRY(spread_of(region, statistic, v, variance, &sd, error));
        /* A value that varies only by rounding, as the diagonal of a correlation matrix does, would
         * never converge, and would drive the others to the largest block. */
        const bool constant = width > 1 && sd <= 4 * DBL_EPSILON * fabs(variance->replicates[v]);
        variance->asymptotic_sd[v] = constant ? 0 : sd * sqrt((double)variance->blocks.shape.total);
    }
    return LK_OK;
}

void lk_block_variance_free(lk_block_variance *variance) {
    lk_blocks_free(&variance->blocks);
    lk_free(variance->replicates);
    lk_free(variance->asymptotic_sd);
    *variance = (lk_block_variance){0};
}

/* A shift of a quarter block loses next to nothing, and keeps the work linear in the sites. Means
 * are cheap enough to take at every site, until a pass for each side would leave the cache. */
static lk_status place_overlapping(const lk_region *region, const lk_statistic *statistic,
                                   int64_t side, lk_blocks *blocks, lk_error *error) {
    const bool every_site = statistic->is_mean && region->sites.total <= MOST_SITES_UNSHIFTED;
    return lk_blocks_place(region, side, every_site ? 1 : lk_max(side / 4, 1), blocks, error);
}

lk_status lk_place_smallest_blocks(const lk_region *region, const lk_statistic *statistic,
                                   lk_blocks *blocks, lk_error *error) {
    int64_t side = 1;
    while (!statistic->is_mean && pow((double)side, region->dimensions) < LEAST_SITES) {
        side *= 2;
    }
    return place_overlapping(region, statistic, side, blocks, error);
}

/* What the search knows about one value of the statistic. */
typedef struct track {
    double previous_sd;             /* The asymptotic_sd at half the current side, or NaN. */
    double history[MOST_DOUBLINGS]; /* The asymptotic_sd at each side, from the smallest on. */
    /* For each power of two, a lower confidence bound on asymptotic_sd from non-overlapping blocks
     * of that side. */
    double lower_bounds[MOST_DOUBLINGS];
} track;

typedef struct search {
    const lk_region *region;
    const lk_statistic *statistic;
    lk_block_variance *current;
    lk_block_variance other;
    lk_blocks next; /* Blocks that have been placed, but have no replicates yet. */
    track *tracks;
    int doublings;
    bool converged; /* For every value. */
    bool has_lower_bounds;
    lk_error *error;
} search;

/* Compute the variance on square blocks. The replicates vary about their own mean, so it gets
 * Bessel's correction for the effective number of blocks. */
static lk_status measure(const search *job, lk_block_variance *variance) {
    LK_TRY(lk_blocks_shape(job->region, false, &variance->blocks, job->error));
    LK_TRY(lk_block_variance_compute(job->region, job->statistic, variance, job->error));
    for (int64_t v = 0; v < job->statistic->width; v++) {
        variance->asymptotic_sd[v] /= sqrt(1 - 1 / variance->blocks.effective_count);
    }
    return LK_OK;
}

/* Move `variance` on to the blocks in `job->next`. Any blocks that it has now are of half that
 * side, so the new means follow from the old ones without reading the data. */
static lk_status advance(search *job, lk_block_variance *variance) {
    lk_status status = LK_OK;
    if (job->statistic->is_mean && variance->replicates != NULL) {
        status = lk_dyadic_means(job->region, &variance->blocks, &job->next, variance->replicates,
                                 job->error);
        lk_blocks_free(&variance->blocks);
    } else {
        lk_block_variance_free(variance);
    }
    variance->blocks = job->next;
    job->next = (lk_blocks){0};
    return status == LK_OK ? measure(job, variance) : status;
}

/* v(l) / v(l / 2) */
static double growth(const search *job, int64_t value) {
    const double sd = job->current->asymptotic_sd[value];
    const double ratio =
        sd == job->tracks[value].previous_sd ? 1 : sd / job->tracks[value].previous_sd;
    return ratio * ratio;
}

/* The square root of max(2 v(l) - v(l / 2), v(l)). */
static double corrected(const search *job, int64_t value) {
    const double grown = growth(job, value);
    return job->current->asymptotic_sd[value] * (grown > 1 ? sqrt(2 - 1 / grown) : 1);
}

/* Fill `lower_bounds` from side 2^first up, for as long as enough blocks fit. */
static lk_status find_lower_bounds(search *job, int first) {
    job->has_lower_bounds = true;
    for (int power = first;; power++) {
        const int64_t side = INT64_C(1) << power;
        LK_TRY(lk_blocks_place(job->region, side, side, &job->next, job->error));
        if (job->next.effective_count < LK_ENOUGH_BLOCKS) {
            lk_block_variance_free(&job->other);
            return LK_OK;
        }
        LK_TRY(advance(job, &job->other));
        const double df = (job->other.blocks.effective_count - 1) / job->other.design_effect;
        const double by_chance = fmax(lk_chi2_isf(FALSE_ALARM, df) / df, 1 + CONVERGED);
        for (int64_t v = 0; v < job->statistic->width; v++) {
            job->tracks[v].lower_bounds[power] = job->other.asymptotic_sd[v] / sqrt(by_chance);
        }
    }
}

/* Dependence that is weak but reaches far, or that skips the nearest sites, barely moves v at
 * first. So a v that has stopped growing must also agree with all much larger blocks. */
static lk_status has_converged(search *job, bool *converged) {
    *converged = job->current->blocks.side >= job->statistic->least_side;
    for (int64_t v = 0; v < job->statistic->width; v++) {
        *converged = *converged && fabs(growth(job, v) - 1) < CONVERGED;
    }
    const int first = ilogb((double)job->current->blocks.side) + 2;
    LK_TRY(*converged && !job->has_lower_bounds ? find_lower_bounds(job, first) : LK_OK);
    for (int64_t v = 0; v < job->statistic->width; v++) {
        const double sd = corrected(job, v);
        for (int power = first; power < MOST_DOUBLINGS; power++) {
            *converged = *converged && !(job->tracks[v].lower_bounds[power] > sd);
        }
    }
    return LK_OK;
}

static void record_side(const search *job) {
    for (int64_t v = 0; v < job->statistic->width; v++) {
        track *own = &job->tracks[v];
        own->history[job->doublings] = job->current->asymptotic_sd[v];
        own->previous_sd = job->doublings == 0 ? NAN : own->history[job->doublings - 1];
    }
}

static lk_status double_until_converged(search *job) {
    const int64_t smallest = job->current->blocks.side;
    LK_TRY(measure(job, job->current));
    record_side(job);
    while (!job->converged) {
        LK_TRY(place_overlapping(job->region, job->statistic, 2 * job->current->blocks.side,
                                 &job->next, job->error));
        if (job->next.effective_count / job->current->design_effect < LK_ENOUGH_BLOCKS) {
            break;
        }
        LK_TRY(advance(job, job->current));
        job->doublings++;
        record_side(job);
        LK_TRY(has_converged(job, &job->converged));
    }
    if (job->current->blocks.side == smallest && smallest > 1) {
        /* The side could not be doubled, so extrapolate from half of it. Such tiny blocks are
         * crude, but correct more of the bias than none would. */
        LK_TRY(place_overlapping(job->region, job->statistic, smallest / 2, &job->other.blocks,
                                 job->error));
        LK_TRY(measure(job, &job->other));
        for (int64_t v = 0; v < job->statistic->width; v++) {
            job->tracks[v].previous_sd = job->other.asymptotic_sd[v];
        }
    }
    return LK_OK;
}

/* Under long memory v grows as a power of l, so its growth does not slow down. Compare that of the
 * last two doublings with that of two earlier ones. The constants were chosen by simulation, so
 * that autoregressive series seldom pass; bench/paper_subsample.py measures both rates. */
static bool grows_as_a_power(const search *job, int64_t value) {
    const double *history = job->tracks[value].history;
    const int last = job->doublings;
    if (job->region->dimensions > 1 || last < 5) {
        return false;
    }
    const double early = pow(history[last - 3] / history[last - 5], 2);
    const double late = pow(history[last] / history[last - 2], 2);
    return growth(job, value) > 1 + CONVERGED && early > 1 &&
           late > fmax(LONG_MEMORY, pow(early, 0.7));
}

/* Whether gaps rule out blocks that the search needed and has enough sites for: the next ones if v
 * has not converged, and otherwise those that would have checked it. The outline of a field wastes
 * sites too, so there it takes a greater loss to blame the gaps. */
static lk_status is_cut_by_gaps(search *job, bool *cut) {
    const lk_region *region = job->region;
    const int64_t side = (job->converged ? 4 : 2) * job->current->blocks.side;
    const double possible = (double)region->sites.total / pow((double)side, region->dimensions);
    const bool series = region->dimensions == 1;
    *cut = series ? lk_is_series_with_gaps(region) && possible >= LK_ENOUGH_BLOCKS
                  : possible >= (job->converged ? 8 : 4) * LK_ENOUGH_BLOCKS;
    LK_TRY(*cut ? lk_blocks_place(region, side, job->converged ? side : lk_max(side / 4, 1),
                                  &job->next, job->error)
                : LK_OK);
    *cut = *cut && job->next.effective_count < fmin(LK_ENOUGH_BLOCKS, possible / 2);
    return LK_OK;
}

static const char *warning_of(const search *job) {
    const lk_block_variance *variance = job->current;
    if (variance->blocks.side == 1) {
        return lk_is_narrow(job->region, 2) ? TOO_NARROW : NO_NEIGHBOURS;
    }
    if (variance->cut_by_gaps) {
        return lk_is_narrow(job->region, 4 * variance->blocks.side) ? TOO_NARROW : CUT_BY_GAPS;
    }
    for (int64_t v = 0; v < job->statistic->width; v++) {
        if (growth(job, v) > GROWING_FAST || grows_as_a_power(job, v)) {
            return STILL_GROWING;
        }
    }
    return NULL;
}

static lk_status run_search(search *job) {
    lk_block_variance *variance = job->current;
    LK_TRY(double_until_converged(job));
    LK_TRY(is_cut_by_gaps(job, &variance->cut_by_gaps));
    variance->warning = warning_of(job);
    const double blocks = lk_independent_blocks(variance);
    variance->df =
        variance->blocks.side == 1 ? blocks - 1 : pow(1.5, job->region->dimensions) * blocks / 2;
    for (int64_t v = 0; v < job->statistic->width; v++) {
        variance->asymptotic_sd[v] = corrected(job, v);
    }
    return LK_OK;
}

lk_status lk_select_block_size(const lk_region *region, const lk_statistic *statistic,
                               lk_block_variance *variance, lk_error *error) {
    search job = {region, statistic, variance, .error = error};
    job.tracks = lk_alloc_zeroed(statistic->width, sizeof *job.tracks);
    const lk_status status = job.tracks == NULL ? LK_NO_MEMORY(error) : run_search(&job);
    lk_block_variance_free(&job.other);
    lk_blocks_free(&job.next);
    lk_free(job.tracks);
    return status;
}

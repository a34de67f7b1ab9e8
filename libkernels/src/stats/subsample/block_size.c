/* Block-size selection. The variance v(l) from blocks of side l is too small by a term in 1 / l,
 * which Richardson extrapolation, 2 v(l) - v(l / 2), removes. The side is doubled only until v
 * converges, because each doubling costs degrees of freedom. */
#include "stats/subsample/block_size.h"

#include "core/distributions.h"
#include "core/error.h"
#include "core/memory.h"
#include "stats/subsample/dyadic_means.h"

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
static const char CUT_BY_GAPS[] =
    "gaps keep the blocks far smaller than the data would allow, so dependence over longer "
    "distances is missed and the standard error may be too small; use a coarser lattice with fewer "
    "gaps";

lk_status lk_block_variance_compute(const lk_region *region, const lk_statistic *statistic,
                                    lk_block_variance *variance, lk_error *error) {
    if (variance->replicates == NULL) {
        LK_TRY(lk_replicates(region, &variance->blocks, statistic, &variance->replicates, error));
    }
    const lk_column replicates = lk_column_of(variance->replicates, variance->blocks.corners.total);
    lk_moment_options about_their_mean;
    lk_moment_options_init(&about_their_mean, sizeof about_their_mean);
    about_their_mean.ddof = 0;
    LK_TRY(lk_std(&replicates, NULL, &about_their_mean, &variance->asymptotic_sd, error));
    variance->asymptotic_sd *= sqrt((double)variance->blocks.shape.total);
    return LK_OK;
}

void lk_block_variance_free(lk_block_variance *variance) {
    lk_blocks_free(&variance->blocks);
    lk_free(variance->replicates);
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

typedef struct search {
    const lk_region *region;
    const lk_statistic *statistic;
    lk_block_variance *current;
    lk_block_variance other;
    lk_blocks next;                 /* Blocks that have been placed, but have no replicates yet. */
    double previous_sd;             /* The asymptotic_sd at half the current side, or NaN. */
    double history[MOST_DOUBLINGS]; /* The asymptotic_sd at each side, from the smallest on. */
    int doublings;
    bool converged;
    /* For each power of two, a lower confidence bound on asymptotic_sd from non-overlapping blocks
     * of that side. */
    double lower_bounds[MOST_DOUBLINGS];
    bool has_lower_bounds;
    lk_error *error;
} search;

/* Compute the variance on square blocks. The replicates vary about their own mean, so it gets
 * Bessel's correction for the effective number of blocks. */
static lk_status measure(const search *job, lk_block_variance *variance) {
    LK_TRY(lk_blocks_shape(job->region, false, &variance->blocks, job->error));
    LK_TRY(lk_block_variance_compute(job->region, job->statistic, variance, job->error));
    variance->asymptotic_sd /= sqrt(1 - 1 / variance->blocks.effective_count);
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
static double growth(const search *job) {
    const double ratio = job->current->asymptotic_sd == job->previous_sd
                             ? 1
                             : job->current->asymptotic_sd / job->previous_sd;
    return ratio * ratio;
}

/* The square root of max(2 v(l) - v(l / 2), v(l)). */
static double corrected(const search *job) {
    return job->current->asymptotic_sd * (growth(job) > 1 ? sqrt(2 - 1 / growth(job)) : 1);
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
        const double df = job->other.blocks.effective_count - 1;
        const double by_chance = fmax(lk_chi2_isf(FALSE_ALARM, df) / df, 1 + CONVERGED);
        job->lower_bounds[power] = job->other.asymptotic_sd / sqrt(by_chance);
    }
}

/* Dependence that is weak but reaches far, or that skips the nearest sites, barely moves v at
 * first. So a v that has stopped growing must also agree with all much larger blocks. */
static lk_status has_converged(search *job, bool *converged) {
    *converged = fabs(growth(job) - 1) < CONVERGED;
    const int first = ilogb((double)job->current->blocks.side) + 2;
    LK_TRY(*converged && !job->has_lower_bounds ? find_lower_bounds(job, first) : LK_OK);
    for (int power = first; power < MOST_DOUBLINGS; power++) {
        *converged = *converged && !(job->lower_bounds[power] > corrected(job));
    }
    return LK_OK;
}

static lk_status double_until_converged(search *job) {
    const int64_t smallest = job->current->blocks.side;
    LK_TRY(measure(job, job->current));
    job->history[0] = job->current->asymptotic_sd;
    while (!job->converged) {
        LK_TRY(place_overlapping(job->region, job->statistic, 2 * job->current->blocks.side,
                                 &job->next, job->error));
        if (job->next.effective_count < LK_ENOUGH_BLOCKS) {
            break;
        }
        job->previous_sd = job->current->asymptotic_sd;
        LK_TRY(advance(job, job->current));
        job->history[++job->doublings] = job->current->asymptotic_sd;
        LK_TRY(has_converged(job, &job->converged));
    }
    if (job->current->blocks.side == smallest && smallest > 1) {
        /* The side could not be doubled, so extrapolate from half of it. Such tiny blocks are
         * crude, but correct more of the bias than none would. */
        LK_TRY(place_overlapping(job->region, job->statistic, smallest / 2, &job->other.blocks,
                                 job->error));
        LK_TRY(measure(job, &job->other));
        job->previous_sd = job->other.asymptotic_sd;
    }
    return LK_OK;
}

/* Under long memory v grows as a power of l, so its growth does not slow down. Compare that of the
 * last two doublings with that of two earlier ones. The constants were chosen by simulation, so
 * that autoregressive series seldom pass; bench/paper_subsample.py measures both rates. */
static bool grows_as_a_power(const search *job) {
    const int last = job->doublings;
    if (job->region->dimensions > 1 || last < 5) {
        return false;
    }
    const double early = pow(job->history[last - 3] / job->history[last - 5], 2);
    const double late = pow(job->history[last] / job->history[last - 2], 2);
    return growth(job) > 1 + CONVERGED && early > 1 && late > fmax(LONG_MEMORY, pow(early, 0.7));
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

lk_status lk_select_block_size(const lk_region *region, const lk_statistic *statistic,
                               lk_block_variance *variance, lk_error *error) {
    search job = {region, statistic, variance, .previous_sd = NAN, .error = error};
    lk_status status = double_until_converged(&job);
    if (status == LK_OK) {
        status = is_cut_by_gaps(&job, &variance->cut_by_gaps);
    }
    lk_block_variance_free(&job.other);
    lk_blocks_free(&job.next);
    const bool single_sites = variance->blocks.side == 1;
    const bool growing = growth(&job) > GROWING_FAST || grows_as_a_power(&job);
    variance->warning = single_sites            ? NO_NEIGHBOURS
                        : variance->cut_by_gaps ? CUT_BY_GAPS
                        : growing               ? STILL_GROWING
                                                : NULL;
    variance->df = single_sites
                       ? variance->blocks.effective_count - 1
                       : pow(1.5, region->dimensions) * variance->blocks.effective_count / 2;
    variance->asymptotic_sd = corrected(&job);
    return status;
}

/* The variance v(l) from blocks of side l is too small by a term in 1 / l, which 2 v(l) - v(l / 2)
 * removes. The rule doubles l until v settles, since each doubling costs degrees of freedom. */
#include "stats/subsample/block_size.h"

#include "core/distributions.h"
#include "core/error.h"
#include "core/memory.h"
#include "stats/subsample/dyadic_means.h"

#include <libkernels/moments.h>

static const double SETTLED = 0.1;      /* The change in v over one doubling. */
static const double GROWING_FAST = 1.5; /* Its ratio. Under a trend that of a series is 2. */
static const double FALSE_ALARM = 1e-3; /* Of one look at larger blocks. */

static const double LEAST_SITES = 8; /* All statistics but the mean are biased on fewer. */

enum { MOST_DOUBLINGS = 64, MOST_SITES_UNSHIFTED = 100000 };

static const char STILL_GROWING[] =
    "the variance was still growing with the block size, so the standard error is too small: the "
    "data have a trend or long memory, or are too few; remove the trend, or use more data";
static const char NO_NEIGHBOURS[] =
    "too few sites have all their neighbours to measure dependence, so the standard error is that "
    "of independent data; use more data, or fill the gaps";
static const char CUT_BY_GAPS[] =
    "gaps keep the blocks far smaller than the data would allow, so dependence over longer "
    "distances is missed and the standard error may be too small; fill the gaps, or if a series "
    "skips days on which nothing happens, sort it and leave coords out";

lk_status lk_trial_run(const lk_region *region, const lk_statistic *statistic, lk_trial *trial,
                       lk_error *error) {
    if (trial->replicates == NULL) {
        LK_TRY(lk_replicates(region, &trial->blocks, statistic, &trial->replicates, error));
    }
    const lk_column replicates = lk_column_of(trial->replicates, trial->blocks.corners.total);
    lk_moment_options about_their_mean;
    lk_moment_options_init(&about_their_mean, sizeof about_their_mean);
    about_their_mean.ddof = 0;
    LK_TRY(lk_std(&replicates, NULL, &about_their_mean, &trial->spread, error));
    trial->spread *= sqrt((double)trial->blocks.shape.total);
    return LK_OK;
}

void lk_trial_free(lk_trial *trial) {
    lk_blocks_free(&trial->blocks);
    lk_free(trial->replicates);
    *trial = (lk_trial){0};
}

/* A shift of a quarter block loses next to nothing, and keeps the work linear in the sites. Means
 * are cheap enough to take at every site, until a pass for each side would leave the cache. */
static lk_status lay_overlapping(const lk_region *region, const lk_statistic *statistic,
                                 int64_t side, lk_blocks *blocks, lk_error *error) {
    const bool every_site = statistic->is_mean && region->sites.total <= MOST_SITES_UNSHIFTED;
    return lk_blocks_lay(region, side, every_site ? 1 : lk_max(side / 4, 1), blocks, error);
}

lk_status lk_lay_smallest(const lk_region *region, const lk_statistic *statistic, lk_blocks *blocks,
                          lk_error *error) {
    int64_t side = 1;
    while (!statistic->is_mean && pow((double)side, region->dimensions) < LEAST_SITES) {
        side *= 2;
    }
    return lay_overlapping(region, statistic, side, blocks, error);
}

typedef struct search {
    const lk_region *region;
    const lk_statistic *statistic;
    lk_trial *current;
    lk_trial other;
    lk_blocks next; /* Laid, and not yet measured. */
    double earlier; /* The spread at half the current side, or NaN. */
    /* For each power of two, the least spread that separate blocks of that side leave credible. */
    double floors[MOST_DOUBLINGS];
    bool looked;
    lk_error *error;
} search;

/* The replicates vary about their own mean, which takes one block's worth from their variance. */
static lk_status measure(const search *job, lk_trial *trial) {
    LK_TRY(lk_blocks_shape(job->region, false, &trial->blocks, job->error));
    LK_TRY(lk_trial_run(job->region, job->statistic, trial, job->error));
    trial->spread /= sqrt(1 - 1 / trial->blocks.apart);
    return LK_OK;
}

/* Move a trial on to the next blocks. If it has any, theirs is half the side, and so a mean need
 * not go back to the data. */
static lk_status advance(search *job, lk_trial *trial) {
    lk_status status = LK_OK;
    if (job->statistic->is_mean && trial->replicates != NULL) {
        status =
            lk_join_halves(job->region, &trial->blocks, &job->next, trial->replicates, job->error);
        lk_blocks_free(&trial->blocks);
    } else {
        lk_trial_free(trial);
    }
    trial->blocks = job->next;
    job->next = (lk_blocks){0};
    return status == LK_OK ? measure(job, trial) : status;
}

/* v(l) / v(l / 2) */
static double growth(const search *job) {
    const double ratio =
        job->current->spread == job->earlier ? 1 : job->current->spread / job->earlier;
    return ratio * ratio;
}

static double corrected(const search *job) {
    return job->current->spread * (growth(job) > 1 ? sqrt(2 - 1 / growth(job)) : 1);
}

static lk_status look_ahead(search *job, int first) {
    job->looked = true;
    for (int power = first;; power++) {
        const int64_t side = INT64_C(1) << power;
        LK_TRY(lk_blocks_lay(job->region, side, side, &job->next, job->error));
        if (job->next.apart < LK_ENOUGH_BLOCKS) {
            lk_trial_free(&job->other);
            return LK_OK;
        }
        LK_TRY(advance(job, &job->other));
        const double df = job->other.blocks.apart - 1;
        const double by_chance = fmax(lk_chi2_isf(FALSE_ALARM, df) / df, 1 + SETTLED);
        job->floors[power] = job->other.spread / sqrt(by_chance);
    }
}

/* Dependence that is weak but reaches far, or that skips the nearest sites, barely moves v at
 * first. So a v that has stopped growing must also agree with all much larger blocks. */
static lk_status has_settled(search *job, bool *settled) {
    *settled = fabs(growth(job) - 1) < SETTLED;
    const int first = ilogb((double)job->current->blocks.side) + 2;
    LK_TRY(*settled && !job->looked ? look_ahead(job, first) : LK_OK);
    for (int power = first; power < MOST_DOUBLINGS; power++) {
        *settled = *settled && !(job->floors[power] > corrected(job));
    }
    return LK_OK;
}

static lk_status double_until_settled(search *job) {
    const int64_t smallest = job->current->blocks.side;
    LK_TRY(measure(job, job->current));
    for (bool settled = false; !settled;) {
        LK_TRY(lay_overlapping(job->region, job->statistic, 2 * job->current->blocks.side,
                               &job->next, job->error));
        if (job->next.apart < LK_ENOUGH_BLOCKS) {
            break;
        }
        job->earlier = job->current->spread;
        LK_TRY(advance(job, job->current));
        LK_TRY(has_settled(job, &settled));
    }
    if (job->current->blocks.side == smallest && smallest > 1) {
        /* With no room to double, tiny blocks show more of the bias than none at all. */
        LK_TRY(lay_overlapping(job->region, job->statistic, smallest / 2, &job->other.blocks,
                               job->error));
        LK_TRY(measure(job, &job->other));
        job->earlier = job->other.spread;
    }
    return LK_OK;
}

/* Whether there are sites for plenty of blocks four times as long, and yet too few of those fit. */
static lk_status is_cut_by_gaps(search *job, bool *cut) {
    const int64_t side = 4 * job->current->blocks.side;
    const double sites_each = pow((double)side, job->region->dimensions);
    *cut = (double)job->region->sites.total >= 8 * LK_ENOUGH_BLOCKS * sites_each;
    LK_TRY(*cut ? lk_blocks_lay(job->region, side, side, &job->next, job->error) : LK_OK);
    *cut = *cut && job->next.apart < LK_ENOUGH_BLOCKS;
    return LK_OK;
}

lk_status lk_trial_choose(const lk_region *region, const lk_statistic *statistic, lk_trial *trial,
                          lk_error *error) {
    search job = {region, statistic, trial, .earlier = NAN, .error = error};
    bool cut = false;
    lk_status status = double_until_settled(&job);
    if (status == LK_OK) {
        status = is_cut_by_gaps(&job, &cut);
    }
    lk_trial_free(&job.other);
    lk_blocks_free(&job.next);
    const bool alone = trial->blocks.side == 1;
    trial->warning = alone                         ? NO_NEIGHBOURS
                     : growth(&job) > GROWING_FAST ? STILL_GROWING
                     : cut                         ? CUT_BY_GAPS
                                                   : NULL;
    trial->df =
        alone ? trial->blocks.apart - 1 : pow(1.5, region->dimensions) * trial->blocks.apart / 2;
    trial->spread = corrected(&job);
    return status;
}

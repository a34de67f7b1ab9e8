/* The Hodges-Lehmann estimates of one sample and of two, with their distribution-free intervals. */
#include "core/error.h"
#include "core/options.h"
#include "core/warning.h"
#include "driver/generated/kernels.h"
#include "driver/reduce.h"
#include "driver/scan.h"
#include "order/sort.h"
#include "stats/robust/diagnostics.h"
#include "stats/robust/pair_sums.h"
#include "stats/robust/wilcoxon.h"

enum { ESTIMATE, SE, LOWER, UPPER, LEVEL, FIELDS };

static const char TOO_FEW[] =
    "there are too few values for a distribution-free interval of that level, so it is the widest "
    "that they give; its field 'level' says how often it covers";

typedef struct batch {
    const lk_call *call;
    double level;
    /* The exact depths found so far by the sizes of the samples, or 0. */
    int16_t depths[LK_LEAST_APPROXIMATED][LK_LEAST_APPROXIMATED];
    lk_workspace work;
} batch;

lk_status lk_check_paired(int64_t n, lk_error *error) {
    return n <= LK_MOST_PAIRED ? LK_OK
                               : LK_INVALID(error,
                                            "a sample has %lld values, but hodges_lehmann counts "
                                            "the pairs of at most 2^31; use rob_loc or median",
                                            (long long)n);
}

/* Gather and sort x, or y with its signs reversed, so that the sums of pairs are differences. */
static lk_status read_sorted(batch *job, lk_role role, int64_t index, const double **sorted,
                             int64_t *n, bool *has_nan) {
    const lk_column column = lk_call_column(job->call, role, index);
    lk_error *error = &job->work.worker->error;
    LK_TRY(lk_check_paired(column.length, error));
    double *values = lk_workspace_scratch(
        &job->work, role == LK_X ? LK_SCRATCH_COPY : LK_SCRATCH_SAMPLES, column.length);
    LK_TRY(job->work.status);
    bool found;
    *n = LK_DISPATCH(lk_gather_present)(&column, values, &found);
    *sorted = values;
    *has_nan |= found;
    for (int64_t i = 0; i < *n && role == LK_Y; i++) {
        values[i] = -values[i];
    }
    return found ? LK_OK : lk_sort(values, *n, error);
}

static int64_t depth_for(batch *job, int64_t n, int64_t m) {
    if (n >= LK_LEAST_APPROXIMATED || m >= LK_LEAST_APPROXIMATED) {
        return lk_wilcoxon_depth(n, m, job->level);
    }
    if (job->depths[m][n] == 0) {
        job->depths[m][n] = (int16_t)lk_wilcoxon_depth(n, m, job->level);
    }
    return job->depths[m][n];
}

/* The standard error is Lehmann's: the interval's width over the standard deviations it spans. */
static void estimate_pairs(batch *job, lk_pairs pairs, double *fields) {
    const int64_t depth = lk_count_pairs(pairs) > 1 ? depth_for(job, pairs.n_a, pairs.n_b) : 0;
    double found[3];
    LK_DISPATCH(lk_select_pairs)(pairs, depth, found, &job->work);
    fields[ESTIMATE] = found[0];
    if (depth == 0) {
        return;
    }
    fields[LOWER] = found[1];
    fields[UPPER] = found[2];
    fields[SE] = lk_positive_diff(found[1] / 2, found[2] / 2) /
                 lk_wilcoxon_reach(pairs.n_a, pairs.n_b, depth);
    if (depth == 1) {
        fields[LEVEL] = fmin(job->level, lk_wilcoxon_highest_level(pairs.n_a, pairs.n_b));
    }
    if (1 - fields[LEVEL] > 1.5 * (1 - job->level)) { /* The shortfall at which R warns. */
        lk_warn(TOO_FEW);
    }
    lk_warn_of_no_width(found[0], found[1], found[2]);
}

static lk_status estimate_sample(batch *job, int64_t index, double *fields) {
    const bool two = lk_call_has(job->call, LK_Y);
    lk_pairs pairs = {0};
    bool has_nan = false;
    LK_TRY(read_sorted(job, LK_X, index, &pairs.a, &pairs.n_a, &has_nan));
    LK_TRY(two ? read_sorted(job, LK_Y, index, &pairs.b, &pairs.n_b, &has_nan) : LK_OK);
    const int64_t count = lk_count_pairs(pairs);
    for (int field = 0; field < LEVEL; field++) {
        fields[field] = has_nan && count > (field != ESTIMATE) ? NAN : lk_missing();
    }
    fields[LEVEL] = job->level;
    if (count > 0 && !has_nan) {
        estimate_pairs(job, pairs, fields);
    }
    LK_TRY(job->work.status);
    return lk_poll_if_long(pairs.n_a + pairs.n_b, &job->work.worker->error);
}

static lk_status estimate_samples(const void *context, const lk_call *call, int64_t first,
                                  int64_t last, lk_worker *worker) {
    batch job;
    job.call = call;
    job.level = *(const double *)context;
    memset(job.depths, 0, sizeof job.depths);
    lk_workspace_open(&job.work, worker);
    for (int64_t index = first; index < last; index++) {
        double fields[FIELDS];
        LK_TRY(estimate_sample(&job, index, fields));
        for (int field = 0; field < FIELDS; field++) {
            call->out[field * lk_call_samples(call) + index] = fields[field];
        }
    }
    return LK_OK;
}

lk_status lk_check_hodges_lehmann(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    return lk_check_level(options->hodges_lehmann.level, error);
}

lk_status lk_run_hodges_lehmann(int variant, const lk_options *options, lk_call *call) {
    LK_TRY(lk_check_hodges_lehmann(variant, options, call->error));
    call->unpaired = true;
    LK_TRY(lk_call_check(call, options->hodges_lehmann.nan_policy));
    return lk_reduce(call, estimate_samples, &options->hodges_lehmann.level, 20);
}

/* Sn of one sorted sample in O(n): the run of a value's nearest neighbours only moves forward. */
#include "stats/robust/nearest.h"
#include "stats/robust/samples.h"

typedef struct neighbours {
    const double *sorted;
    int64_t n;
    double *medians;
} neighbours;

static void find_medians(void *context, int index, int64_t first, int64_t last) {
    (void)index;
    const neighbours job = *(const neighbours *)context;
    const int64_t h = job.n / 2 + 1;
    int64_t crossover = lk_crossover_start(job.sorted, job.n, h, job.sorted[first]);
    for (int64_t i = first; i < last; i++) {
        const double center = job.sorted[i];
        while (crossover + h <= job.n && !lk_run_reaches_higher(job.sorted, crossover, h, center)) {
            crossover++;
        }
        job.medians[i] = lk_kth_nearest_distance(job.sorted, job.n, h, center, crossover);
    }
}

double LK_PER_ISA(lk_sn_of_sorted)(const double *sorted, int64_t n, lk_workspace *work) {
    neighbours job = {sorted, n, lk_workspace_scratch(work, LK_SCRATCH_SELECT, n)};
    if (lk_for_each_part(work, n, 3, find_medians, &job) == 0) {
        return NAN;
    }
    return LK_PER_ISA(lk_select_destructive)(job.medians, n, (n - 1) / 2, work);
}

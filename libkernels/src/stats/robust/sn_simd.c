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
    int64_t turn = lk_turning_start(job.sorted, job.n, h, job.sorted[first]);
    for (int64_t i = first; i < last; i++) {
        const double center = job.sorted[i];
        while (turn + h <= job.n && !lk_leans_up(job.sorted, turn, h, center)) {
            turn++;
        }
        job.medians[i] = lk_reach_at(job.sorted, job.n, h, center, turn);
    }
}

double LK_PER_ISA(lk_sn_of_sorted)(const double *sorted, int64_t n, lk_workspace *work) {
    neighbours job = {sorted, n, lk_room(work, LK_ROOM_SELECT, n)};
    if (lk_in_parts(work, n, 3, find_medians, &job) == 0) {
        return NAN;
    }
    return LK_PER_ISA(lk_select_own)(job.medians, n, (n - 1) / 2, work);
}

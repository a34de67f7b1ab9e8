#include "stats/survival/integrand.h"

#include "core/error.h"
#include "core/text.h"
#include "stats/survival/subjects.h"

enum { TILE = 32 };

/* For each time, find the last of `count` >= 1 ascending points that is at most that time, or else
 * the first. The binary searches advance together, so that their cache misses overlap. */
static void find_points(const double *points, int64_t count, const double *times, int64_t n,
                        int64_t *found) {
    memset(found, 0, (size_t)n * sizeof *found);
    for (; count > 1; count -= count / 2) {
        for (int64_t i = 0; i < n; i++) {
            found[i] += count / 2 * (points[found[i] + count / 2] <= times[i]);
        }
    }
}

static lk_status refuse_second_value(const char *name, const lk_place *place, double value,
                                     double earlier, lk_error *error) {
    const lk_number_text shown[] = {lk_text_of_number(value), lk_text_of_number(earlier)};
    return LK_INVALID(error,
                      "%s is %s at %s, but %s at an earlier row with the same time; it must be a "
                      "function of the time alone",
                      name, shown[0].text, place->text, shown[1].text);
}

/* The rows of one curve, and its points. */
typedef struct matching {
    lk_column times;
    lk_column values;
    const double *points;
    int64_t count;
    double *out;
} matching;

/* Take the values of a tile of rows. Returns the first row that disagrees with an earlier one,
 * whose value is then in `earlier`, or -1. */
static int64_t match_tile(const matching *job, int64_t first, double *earlier) {
    const int64_t n = lk_min(TILE, job->times.length - first);
    double times[TILE];
    int64_t found[TILE];
    for (int64_t i = 0; i < n; i++) {
        const bool present = lk_column_has_value(&job->times, first + i) &&
                             lk_column_present(&job->values, first + i);
        times[i] = present ? lk_subject_number(&job->times, first + i) : NAN;
    }
    find_points(job->points, job->count, times, n, found);
    for (int64_t i = 0; i < n; i++) {
        LK_PREFETCH(&job->out[found[i]]);
    }
    for (int64_t i = 0; i < n; i++) {
        const double value = lk_column_real(&job->values, first + i);
        if (job->points[found[i]] == times[i] && !isnan(value)) {
            *earlier = job->out[found[i]];
            /* A vectorised function may round differently from one row to another. */
            if (fabs(value - *earlier) > 1e-12 * fmin(fabs(value), fabs(*earlier))) {
                return first + i;
            }
            job->out[found[i]] = value;
        }
    }
    return -1;
}

lk_status lk_integrand_of_rows(const lk_curves *curves, const double *points,
                               const lk_argument *time, lk_argument values, double *out,
                               lk_error *error) {
    if (values.offsets == NULL && values.column.length == time->column.length) {
        values.offsets = time->offsets;
    }
    LK_TRY(lk_grid_adopt(&values, false, time, curves->samples, 1, error));
    for (int64_t i = 0; i < curves->point_offsets[curves->count]; i++) {
        out[i] = NAN;
    }
    for (int64_t c = 0, visited = 0; c < curves->count; c++) {
        const int64_t sample = curves->sample[c];
        const int64_t start = curves->point_offsets[c];
        const matching job = {lk_grid_column(time, 1, sample), lk_grid_column(&values, 1, sample),
                              points + start, curves->point_offsets[c + 1] - start, out + start};
        for (int64_t first = 0; first < job.times.length; first += TILE) {
            double earlier = NAN;
            const int64_t row = match_tile(&job, first, &earlier);
            if (row >= 0) {
                const lk_place place = lk_place_of_row(row, sample, curves->samples);
                return refuse_second_value(values.name, &place, lk_column_real(&job.values, row),
                                           earlier, error);
            }
            LK_TRY(++visited % 0x2000 == 0 ? lk_poll(error) : LK_OK);
        }
    }
    return LK_OK;
}

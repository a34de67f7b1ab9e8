#include "survival/integrand.h"

#include "core/error.h"
#include "core/text.h"
#include "survival/subjects.h"

/* The last of `count` >= 1 ascending points that is at most `time`, or else the first. */
static int64_t point_at(const double *points, int64_t count, double time) {
    int64_t first = 0;
    for (; count > 1; count -= count / 2) {
        first += points[first + count / 2] <= time ? count / 2 : 0;
    }
    return first;
}

static lk_status refuse_second_value(const char *name, const lk_place *place, double value,
                                     double earlier, lk_error *error) {
    const lk_number_text shown[] = {lk_text_of_number(value), lk_text_of_number(earlier)};
    return LK_INVALID(error,
                      "%s is %s at %s, but %s at an earlier row with the same time; it must be a "
                      "function of the time alone",
                      name, shown[0].text, place->text, shown[1].text);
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
        const lk_column times = lk_grid_column(time, 1, curves->sample[c]);
        const lk_column given = lk_grid_column(&values, 1, curves->sample[c]);
        const int64_t first = curves->point_offsets[c];
        for (int64_t row = 0; row < times.length; row++) {
            LK_TRY(++visited % 0x20000 == 0 ? lk_poll(error) : LK_OK);
            if (!lk_subject_present(&times, row) || !lk_column_present(&given, row)) {
                continue;
            }
            const double t = lk_subject_number(&times, row);
            const double value = lk_column_real(&given, row);
            const int64_t i =
                first + point_at(points + first, curves->point_offsets[c + 1] - first, t);
            if (points[i] != t || isnan(value)) {
                continue;
            }
            /* A vectorised function may round differently from one row to another. */
            if (fabs(value - out[i]) > 1e-12 * fmin(fabs(value), fabs(out[i]))) {
                const lk_place place = lk_place_of_row(row, curves->sample[c], curves->samples);
                return refuse_second_value(values.name, &place, value, out[i], error);
            }
            out[i] = value;
        }
    }
    return LK_OK;
}

#include "driver/grid.h"

#include "core/error.h"

#include <stdio.h>

lk_status lk_grid_check(const lk_argument *primary, int64_t outer, int64_t inner, lk_error *error) {
    const int64_t rows = primary->offsets != NULL ? 1 : lk_max(primary->column.length, 1);
    if (outer < 0 || inner < 0 || (double)outer * (double)inner * (double)rows > 0x1p60) {
        return LK_INVALID(error, "the samples form a grid of %lld by %lld; use its true size",
                          (long long)outer, (long long)inner);
    }
    return LK_OK;
}

static lk_status check_offsets(const lk_argument *input, int64_t outer, int64_t inner,
                               lk_error *error) {
    if (inner != 1) {
        return LK_INVALID(error, "%s has offsets, but inner is %lld; use 1", input->name,
                          (long long)inner);
    }
    int64_t previous = 0;
    for (int64_t i = 0; i <= outer; i++) {
        if (input->offsets[i] < previous || input->offsets[i] > input->column.length) {
            return LK_INVALID(error,
                              "offset %lld of %s is %lld; offsets must ascend within its %lld rows",
                              (long long)i, input->name, (long long)input->offsets[i],
                              (long long)input->column.length);
        }
        previous = input->offsets[i];
    }
    return LK_OK;
}

static int64_t length_of(const lk_argument *input, int64_t sample) {
    return input->offsets != NULL ? input->offsets[sample + 1] - input->offsets[sample]
                                  : input->column.length;
}

static lk_status check_lengths(const lk_argument *input, const lk_argument *primary, int64_t outer,
                               lk_error *error) {
    const int64_t distinct = primary->offsets != NULL || input->offsets != NULL ? outer : 1;
    for (int64_t s = 0; s < distinct; s++) {
        if (length_of(input, s) != length_of(primary, s)) {
            return lk_refuse_lengths(input->name, length_of(input, s), primary->name,
                                     length_of(primary, s), lk_place_of_sample(s, distinct), error);
        }
    }
    return LK_OK;
}

lk_status lk_grid_adopt(lk_argument *input, bool times, const lk_argument *primary, int64_t outer,
                        int64_t inner, lk_error *error) {
    LK_TRY(lk_column_adopt(&input->column, input->name, times, &input->column, error));
    LK_TRY(input->offsets == NULL ? LK_OK : check_offsets(input, outer, inner, error));
    return primary == NULL ? LK_OK : check_lengths(input, primary, outer, error);
}

lk_place lk_place_of_row(int64_t row, int64_t sample, int64_t samples) {
    lk_place place;
    if (samples > 1) {
        (void)snprintf(place.text, sizeof place.text, "row %lld of sample %lld", (long long)row,
                       (long long)sample);
    } else {
        (void)snprintf(place.text, sizeof place.text, "row %lld", (long long)row);
    }
    return place;
}

lk_place lk_place_of_sample(int64_t sample, int64_t samples) {
    lk_place place = {""};
    if (samples > 1) {
        (void)snprintf(place.text, sizeof place.text, " in sample %lld", (long long)sample);
    }
    return place;
}

lk_status lk_refuse_lengths(const char *name, int64_t rows, const char *primary,
                            int64_t primary_rows, lk_place where, lk_error *error) {
    return LK_INVALID(error, "%s has %lld rows but %s has %lld%s; pass columns of the same length",
                      name, (long long)rows, primary, (long long)primary_rows, where.text);
}

lk_status lk_refuse_nan(const char *name, const lk_place *place, lk_error *error) {
    return LK_INVALID(error,
                      "%s has NaN at %s and nan_policy is 'raise'; remove it, or skip it with "
                      "nan_policy='omit'",
                      name, place->text);
}

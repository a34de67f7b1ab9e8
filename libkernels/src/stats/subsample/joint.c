#include "stats/subsample/joint.h"

#include "core/error.h"
#include "core/memory.h"
#include "driver/grid.h"
#include "stats/subsample/variance.h"

#include <libkernels/moments.h>
#include <stdio.h>

typedef struct table {
    lk_column *columns; /* The weights come last. */
    int64_t count;
    bool weighted;
    const lk_statistic *statistic;
} table;

typedef struct column_name {
    char text[32];
} column_name;

static column_name name_of(const table *all, int64_t index) {
    column_name name = {"x"};
    if (all->weighted && index == all->count - 1) {
        return (column_name){"weights"};
    }
    if (all->count - all->weighted > 1) {
        (void)snprintf(name.text, sizeof name.text, "column %lld", (long long)index);
    }
    return name;
}

lk_status lk_check_statistic(const lk_statistic *statistic, int64_t count, bool weighted,
                             lk_error *error) {
    if (statistic->caller != NULL) {
        return weighted
                   ? LK_INVALID(error,
                                "a function takes no weights; use a named statistic or, if they do "
                                "not drift, pass them to subsample_joint as one more column")
                   : LK_OK;
    }
    if (count == 1 && statistic->columns == 2) {
        return LK_INVALID(error,
                          "statistic is '%s'; use mean, var or another statistic of one column, or "
                          "pass two columns to subsample_joint",
                          statistic->name);
    }
    if (count != statistic->columns) {
        return LK_INVALID(
            error,
            "statistic is '%s', but there are %lld columns; use cov, corr or slope on "
            "two, or a function",
            statistic->name, (long long)count);
    }
    return weighted && !statistic->takes_weights
               ? LK_INVALID(error, "%s takes no weights; leave them out, or use mean or median",
                            statistic->name)
               : LK_OK;
}

static lk_status adopt_columns(const table *all, const lk_column *columns,
                               const lk_subsample_options *options, lk_error *error) {
    for (int64_t c = 0; c < all->count; c++) {
        const bool is_weights = all->weighted && c == all->count - 1;
        const column_name name = name_of(all, c);
        lk_column *column = &all->columns[c];
        LK_TRY(lk_column_adopt(is_weights ? options->weights : &columns[c], name.text, false,
                               column, error));
        column->nan_is_missing |= options->nan_policy == LK_NAN_OMIT;
        if (column->length != all->columns->length) {
            const column_name first = name_of(all, 0);
            return lk_refuse_lengths(name.text, column->length, first.text, all->columns->length,
                                     lk_place_of_sample(0, 1), error);
        }
    }
    return LK_OK;
}

/* Write each row's number, or NaN for a row outside the region. */
static lk_status number_rows(const table *all, const uint8_t *mask, double *rows, lk_error *error) {
    for (int64_t row = 0; row < all->columns->length; row++) {
        bool inside = mask == NULL || mask[row] != 0;
        for (int64_t c = 0; c < all->count; c++) {
            inside = inside && lk_column_present(&all->columns[c], row);
        }
        for (int64_t c = 0; c < all->count && inside; c++) {
            const double value = lk_column_real(&all->columns[c], row);
            if (isnan(value)) {
                const column_name name = name_of(all, c);
                const lk_place place = lk_place_of_row(row, 0, 1);
                return lk_refuse_nan(name.text, &place, error);
            }
            if (all->weighted && c == all->count - 1 && (value < 0 || isinf(value))) {
                return LK_INVALID(error,
                                  "weights has %g at row %lld; weights must be finite and >= 0",
                                  value, (long long)row);
            }
        }
        rows[row] = inside ? (double)row : NAN;
    }
    return LK_OK;
}

static lk_status reduce_rows(const void *context, const double *blocks, int64_t count, int64_t size,
                             int64_t stride, double *out, lk_error *error) {
    const table *all = context;
    double *values = lk_alloc(all->count * count * size, sizeof *values);
    LK_TRY(values == NULL ? LK_NO_MEMORY(error) : LK_OK);
    double *next = values;
    for (const lk_column *column = all->columns; column < all->columns + all->count; column++) {
        for (int64_t block = 0; block < count; block++) {
            for (int64_t i = 0; i < size; i++) {
                *next++ = lk_column_real(column, (int64_t)blocks[block * stride + i]);
            }
        }
    }
    const lk_statistic *statistic = all->statistic;
    const lk_status status =
        statistic->caller != NULL
            ? statistic->reduce(statistic->context, values, count, size, size, out, error)
            : statistic->reduce_columns(statistic->context, values, all->weighted, count, size, out,
                                        error);
    lk_free(values);
    return status;
}

static lk_status total_weights(const void *context, const double *blocks, int64_t count,
                               int64_t size, int64_t stride, double *out, lk_error *error) {
    (void)error;
    for (int64_t block = 0; block < count; block++) {
        double total = 0;
        for (int64_t i = 0; i < size; i++) {
            total += lk_column_real(context, (int64_t)blocks[block * stride + i]);
        }
        out[block] = total;
    }
    return LK_OK;
}

lk_status lk_outlast_spells(const lk_column *sites, const lk_column *column,
                            const lk_subsample_options *options, int64_t *least_side,
                            lk_error *error) {
    if (options->block != LK_BLOCK_AUTO) {
        return LK_OK;
    }
    double *sizes = lk_alloc(sites->length, sizeof *sizes);
    LK_TRY(sizes == NULL ? LK_NO_MEMORY(error) : LK_OK);
    for (int64_t row = 0; row < sites->length; row++) {
        const bool inside =
            lk_column_present(sites, row) && (options->mask == NULL || options->mask[row] != 0);
        sizes[row] = inside ? lk_column_real(column, row) : NAN;
    }
    const lk_column deviations = {sizes, sites->length, 1, .nan_is_missing = true};
    double center;
    lk_status status = lk_mean(&deviations, NULL, NULL, &center, error);
    if (status == LK_OK && isfinite(center)) {
        for (int64_t row = 0; row < sites->length; row++) {
            sizes[row] = fabs(sizes[row] - center);
        }
        const lk_statistic mean = lk_statistic_of_mean();
        lk_subsample_result *found = NULL;
        status = lk_subsample_with(&deviations, options, &mean, true, &found, error);
        if (found != NULL && found->se > 0) {
            *least_side = lk_max(*least_side, found->block);
        }
        lk_subsample_free(found);
    }
    lk_free(sizes);
    return status;
}

static lk_status subsample_table(const table *all, const lk_subsample_options *options,
                                 bool lenient, lk_subsample_result **out, lk_error *error) {
    const int64_t n = all->columns->length;
    double *rows = lk_alloc(n, sizeof *rows);
    LK_TRY(rows == NULL ? LK_NO_MEMORY(error) : LK_OK);
    lk_status status = number_rows(all, options->mask, rows, error);
    const lk_statistic weight = {
        .reduce = total_weights, .context = &all->columns[all->count - 1], .width = 1};
    lk_statistic of_rows = {.reduce = reduce_rows,
                            .context = all,
                            .caller = all->statistic->caller,
                            .width = all->statistic->width,
                            .weight = all->weighted ? &weight : NULL};
    const lk_column numbers = {rows, n, 1, .nan_is_missing = true};
    const int64_t variables = all->count - all->weighted;
    for (int64_t c = 0; c < variables && variables > 1 && status == LK_OK; c++) {
        status = lk_outlast_spells(&numbers, &all->columns[c], options, &of_rows.least_side, error);
    }
    if (status == LK_OK) {
        status = lk_subsample_with(&numbers, options, &of_rows, lenient, out, error);
    }
    lk_free(rows);
    return status;
}

lk_status lk_subsample_columns(const lk_column *columns, int64_t count,
                               const lk_subsample_options *options, const lk_statistic *statistic,
                               bool lenient, lk_subsample_result **out, lk_error *error) {
    const bool weighted = options->weights != NULL;
    LK_TRY(lk_check_statistic(statistic, count, weighted, error));
    if (columns == NULL || (count == 1 && !weighted)) { /* That refuses a NULL. */
        return lk_subsample_with(columns, options, statistic, lenient, out, error);
    }
    const table all = {lk_alloc(count + weighted, sizeof(lk_column)), count + weighted, weighted,
                       statistic};
    LK_TRY(all.columns == NULL ? LK_NO_MEMORY(error) : LK_OK);
    lk_status status = adopt_columns(&all, columns, options, error);
    if (status == LK_OK) {
        status = subsample_table(&all, options, lenient, out, error);
    }
    lk_free(all.columns);
    return status;
}

#include "arrow/subsample_export.h"

#include "arrow/binary.h"
#include "arrow/export.h"
#include "core/error.h"
#include "core/memory.h"

/* The fields of the result. All but the last two are one number, of 8 bytes. */
#define IN_RESULT(name) offsetof(lk_subsample_result, name)
static const struct {
    const char *name;
    const char *format;
    size_t offset;
} FIELDS[] = {{"estimate", "g", IN_RESULT(estimate)},
              {"se", "g", IN_RESULT(se)},
              {"lower", "g", IN_RESULT(lower)},
              {"upper", "g", IN_RESULT(upper)},
              {"level", "g"},
              {"df", "g", IN_RESULT(df)},
              {"asymptotic_var", "g", IN_RESULT(asymptotic_var)},
              {"block", "l", IN_RESULT(block)},
              {"block_size", "l", IN_RESULT(block_size)},
              {"n_blocks", "l", IN_RESULT(n_blocks)},
              {"replicates", "+L"},
              {"warning", "U"}};
enum { LEVEL = 4, REPLICATES = LK_COUNT(FIELDS) - 2, WARNING };

lk_status lk_subsample_schema(struct ArrowSchema *out, lk_error *error) {
    LK_TRY(lk_schema_new(out, "+s", "", LK_COUNT(FIELDS), error));
    for (int i = 0; i < LK_COUNT(FIELDS); i++) {
        LK_TRY(lk_schema_new(out->children[i], FIELDS[i].format, FIELDS[i].name, i == REPLICATES,
                             error));
    }
    return lk_schema_new(out->children[REPLICATES]->children[0], "g", "item", 0, error);
}

typedef struct job {
    lk_subsample_result *const *results;
    int64_t samples;
    double level;
    int64_t *offsets; /* Of the results' replicates. */
    uint8_t *validity;
    lk_error *error;
} job;

static lk_status export_numbers(const job *work, int field, struct ArrowArray *out) {
    const int64_t samples = work->samples;
    LK_TRY(lk_array_new(out, samples, 2, 0, work->error));
    uint64_t *values = lk_array_buffer(out, 1, samples, sizeof *values);
    LK_TRY(values == NULL ? LK_NO_MEMORY(work->error) : LK_OK);
    for (int64_t i = 0; i < samples; i++) {
        values[i] = lk_to_bits(work->level);
        if (work->results[i] != NULL && field != LEVEL) {
            memcpy(&values[i], (const char *)work->results[i] + FIELDS[field].offset,
                   sizeof *values);
        }
    }
    return lk_array_validity(out, work->validity, work->error);
}

static lk_status export_replicates(const job *work, struct ArrowArray *out) {
    const int64_t samples = work->samples;
    const int64_t total = work->offsets[samples];
    LK_TRY(lk_list_new(out, samples, work->offsets, work->validity, work->error));
    double *values = lk_alloc(total, sizeof *values);
    LK_TRY(values == NULL ? LK_NO_MEMORY(work->error) : LK_OK);
    for (int64_t i = 0; i < samples; i++) {
        const lk_subsample_result *result = work->results[i];
        if (result != NULL) {
            memcpy(values + work->offsets[i], result->replicates,
                   (size_t)result->n_blocks * sizeof *values);
        }
    }
    return lk_fields_array(&(lk_field){""}, 1, values, total, out->children[0], work->error);
}

static const char *warning_of(const lk_subsample_result *result) {
    return result == NULL || result->warning == NULL ? "" : result->warning;
}

static lk_status export_warnings(const job *work, struct ArrowArray *out) {
    size_t total = 0;
    for (int64_t i = 0; i < work->samples; i++) {
        total += strlen(warning_of(work->results[i]));
    }
    LK_TRY(lk_binary_new(out, work->samples, (int64_t)total, work->error));
    for (int64_t i = 0; i < work->samples; i++) {
        const lk_bytes text = {(const uint8_t *)warning_of(work->results[i]),
                               (int64_t)strlen(warning_of(work->results[i]))};
        memcpy(lk_binary_append(out, i, text.size), text.data, (size_t)text.size);
    }
    return LK_OK;
}

static lk_status export_results(const job *work, struct ArrowArray *out) {
    const int64_t samples = work->samples;
    for (int64_t i = 0; i < samples; i++) {
        const lk_subsample_result *result = work->results[i];
        work->offsets[i + 1] = work->offsets[i] + (result == NULL ? 0 : result->n_blocks);
        work->validity[i >> 3] |= (uint8_t)((result != NULL) << (i & 7));
    }
    LK_TRY(lk_array_new(out, samples, 1, LK_COUNT(FIELDS), work->error));
    for (int field = 0; field < REPLICATES; field++) {
        LK_TRY(export_numbers(work, field, out->children[field]));
    }
    LK_TRY(export_replicates(work, out->children[REPLICATES]));
    return export_warnings(work, out->children[WARNING]);
}

lk_status lk_subsample_export(lk_subsample_result *const *results, int64_t samples, double level,
                              struct ArrowArray *out, lk_error *error) {
    job work = {results, samples, level, .error = error};
    work.offsets = lk_alloc_zeroed(samples + 1, sizeof *work.offsets);
    work.validity = lk_alloc_zeroed(samples / 8 + 1, 1);
    const lk_status status = work.offsets == NULL || work.validity == NULL
                                 ? LK_NO_MEMORY(error)
                                 : export_results(&work, out);
    lk_free(work.offsets);
    lk_free(work.validity);
    return status;
}

/* The declared regression. Its result has a row for each term of each sample, with the term's name.
 */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "stats/survival/analysis.h"
#include "stats/survival/regression.h"

typedef struct named_regression {
    lk_regression job;
    const lk_analysis *analysis;
    const lk_argument *names[LK_MOST_COLUMNS]; /* Of each covariate's categories, or NULL. */
} named_regression;

/* The names of the categories of "covariates/x" are the input "covariates_names/x". */
static const lk_argument *names_of(const lk_record_call *call, const char *covariate) {
    for (const lk_argument *input = call->arguments; input < call->arguments + call->count;
         input++) {
        if (lk_is_column_of(input->name, "covariates_names") &&
            strcmp(input->name + strlen("covariates_names"), covariate + strlen("covariates")) ==
                0) {
            return input;
        }
    }
    return NULL;
}

/* Write "intercept", "age" or "stage[II]" to `out`, unless that is NULL. Returns its size. */
static int64_t name_term(const named_regression *model, const lk_term *term, uint8_t *out) {
    const lk_analysis *analysis = model->analysis;
    const char *name = term->source == LK_TERM_INTERCEPT ? "intercept" : "group";
    lk_bytes level = {0};
    lk_number_text number = lk_text_of_number(term->level);
    if (term->source == LK_TERM_ARM) {
        const lk_column *labels = &analysis->curves->labels;
        const int64_t row = (int64_t)term->level;
        level =
            lk_analysis_name(analysis, lk_record_input(analysis->call, "group_names"), labels, row);
        number = labels->type == LK_FLOAT64 ? lk_text_of_number(lk_column_real(labels, row))
                                            : lk_text_of_integer(lk_column_integer(labels, row));
    } else if (term->source >= 0) {
        const lk_argument *names = model->names[term->source];
        name = model->job.study->inputs[LK_SUBJECT_INPUTS + term->source].name;
        name = strchr(name, '/') != NULL ? strchr(name, '/') + 1 : name;
        if (names != NULL && term->level >= 0 && term->level < (double)names->column.length) {
            level = ((const lk_bytes *)names->column.values)[(int64_t)term->level];
        }
    }
    const lk_bytes parts[] = {lk_bytes_of_text(name), lk_bytes_of_text("["),
                              level.data != NULL ? level : lk_bytes_of_text(number.text),
                              lk_bytes_of_text("]")};
    int64_t size = 0;
    for (int i = 0; i < (isnan(term->level) ? 1 : LK_COUNT(parts)); size += parts[i++].size) {
        if (out != NULL) {
            memcpy(out + size, parts[i].data, (size_t)parts[i].size);
        }
    }
    return size;
}

static lk_status write_terms(const named_regression *model, lk_analysis *analysis) {
    const int64_t samples = analysis->curves->samples;
    const lk_terms *terms = model->job.out;
    lk_record *result = analysis->result;
    LK_TRY(lk_record_list_rows(result, samples, analysis->error));
    int64_t *offsets = result->sample_offsets;
    int64_t size = 0;
    for (int64_t s = 0; s < samples; s++) {
        offsets[s + 1] = offsets[s] + terms[s].count;
        for (int64_t j = 0; j < terms[s].count; j++) {
            size += name_term(model, &terms[s].items[j], NULL);
        }
    }
    lk_inference *found = lk_analysis_alloc(analysis, offsets[samples], sizeof *found);
    uint8_t *next = result->bytes = lk_alloc(size, 1);
    LK_TRY(found == NULL || next == NULL ? LK_NO_MEMORY(analysis->error) : LK_OK);
    for (int64_t s = 0; s < samples; s++) {
        for (int64_t j = 0; j < terms[s].count; j++) {
            found[offsets[s] + j] = terms[s].items[j].result;
        }
    }
    LK_TRY(lk_analysis_write(analysis, found, offsets[samples]));
    lk_bytes *names = lk_record_texts(result, "term");
    for (int64_t s = 0; s < samples; s++) {
        for (int64_t j = 0; j < terms[s].count; j++) {
            *names = (lk_bytes){next, name_term(model, &terms[s].items[j], next)};
            next += names++->size;
        }
    }
    return LK_OK;
}

/* The trials of an array share one list of terms, so those must mean the same in each. */
static lk_status check_terms_agree(const lk_terms *terms, int64_t samples, lk_error *error) {
    const lk_terms *first = NULL;
    for (const lk_terms *own = terms; own < terms + samples; own++) {
        if (own->count == 0) {
            continue;
        }
        first = first == NULL ? own : first;
        bool agree = own->count == first->count;
        for (int64_t j = 0; agree && j < own->count; j++) {
            const lk_term *a = &first->items[j];
            const lk_term *b = &own->items[j];
            agree = a->source == b->source && a->baseline == b->baseline &&
                    lk_to_bits(a->level) == lk_to_bits(b->level);
        }
        if (!agree) {
            return LK_INVALID(
                error,
                "some trials lack an arm or a category, so their terms differ; pass indicators of "
                "the categories as numbers, or the trials as Arrow or Polars lists");
        }
    }
    return LK_OK;
}

static lk_status rmst_regression(lk_analysis *analysis) {
    const lk_record_call *call = analysis->call;
    const int64_t samples = analysis->curves->samples;
    lk_argument rows[LK_MOST_ROW_INPUTS];
    lk_study study;
    LK_TRY(lk_study_adopt(rows, lk_analysis_rows(analysis, rows), call->outer, call->inner,
                          analysis->given->fit.nan_policy, &study, analysis->error));
    lk_terms *terms = lk_analysis_alloc(analysis, samples, sizeof *terms);
    LK_TRY(terms == NULL ? LK_OUT_OF_MEMORY : LK_OK);
    memset(terms, 0, (size_t)samples * sizeof *terms);
    named_regression model = {{&study, lk_fit_of(analysis->curves), analysis->options,
                               analysis->given->times.one, .out = terms},
                              analysis};
    for (int i = 0; i < study.n_inputs - LK_SUBJECT_INPUTS; i++) {
        model.names[i] = names_of(call, study.inputs[LK_SUBJECT_INPUTS + i].name);
        model.job.categorical[i] = model.names[i] != NULL;
    }
    lk_status status = lk_regress(&model.job, analysis->error);
    if (status == LK_OK && study.inputs[LK_IN_TIME].offsets == NULL) {
        status = check_terms_agree(terms, samples, analysis->error);
    }
    status = status == LK_OK ? write_terms(&model, analysis) : status;
    for (int64_t s = 0; s < samples; s++) {
        lk_free(terms[s].items);
    }
    return status;
}

lk_status lk_check_rmst_regression(int variant, const lk_options *options, lk_error *error) {
    return options->times.list != NULL
               ? LK_WRONG_TYPE(error, "tau is a list; fit a regression for each horizon")
               : lk_check_rmst(variant, options, error);
}

lk_status lk_build_rmst_regression(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, rmst_regression);
}

#include "stats/survival/analysis.h"

#include "core/error.h"
#include "core/memory.h"
#include "stats/survival/integrand.h"
#include "stats/survival/messages.h"

/* A result for each group of each sample may have this many rows without a curve. */
enum { MOST_EMPTY_ROWS = 10000000 };

void *lk_analysis_alloc(lk_analysis *analysis, int64_t count, size_t item_size) {
    void *block =
        analysis->n_blocks < LK_COUNT(analysis->blocks) ? lk_alloc(count, item_size) : NULL;
    if (block == NULL) {
        (void)LK_NO_MEMORY(analysis->error);
    } else {
        analysis->blocks[analysis->n_blocks++] = block;
    }
    return block;
}

static lk_status fit(lk_analysis *analysis) {
    static const char *const OF_ROWS[] = {"time", "event", "group", "strata", "weights", "entry"};
    const lk_record_call *call = analysis->call;
    const lk_argument *fitted = lk_record_input(call, "curves");
    if (fitted == NULL) {
        lk_argument rows[LK_COUNT(OF_ROWS)];
        int64_t count = 0;
        for (int i = 0; i < LK_COUNT(OF_ROWS); i++) {
            const lk_argument *input = lk_record_input(call, OF_ROWS[i]);
            if (input != NULL) {
                rows[count++] = *input;
            }
        }
        const lk_fit_options *options = &analysis->given->fit;
        LK_TRY(lk_fit_curves(rows, count, call->outer, call->inner, options->nan_policy,
                             options->weight_kind, &call->result->curves, call->error));
    }
    analysis->curves = fitted == NULL ? call->result->curves : fitted->column.values;
    call->result->view.curves = analysis->curves;
    call->result->view.labels = analysis->curves->labels;
    return LK_OK;
}

/* Without rows, the times are of no type that could be told from the curves. */
static lk_status check_units(const lk_analysis *analysis) {
    const lk_argument *time = lk_record_input(analysis->call, "time");
    const bool numbers = time != NULL ? time->column.type < LK_DURATION
                                      : analysis->curves->count > 0 && !analysis->curves->durations;
    const lk_options *given = analysis->given;
    if (numbers && (given->t.is_duration || given->tau.is_duration)) {
        return LK_WRONG_TYPE(analysis->error,
                             "%s is a duration, but time holds numbers; give it in their unit",
                             given->t.is_duration ? "t" : "tau");
    }
    return LK_OK;
}

/* The caller's text for a group, or none. Names go by the numbers in `group`; with fitted curves
 * there is one for each of their labels. */
static lk_bytes name_of(const lk_analysis *analysis, const lk_column *names, int64_t group) {
    const lk_column *labels = &analysis->curves->labels;
    const double number = analysis->result->curves == NULL ? (double)group
                          : labels->type == LK_FLOAT64 ? lk_column_real(labels, group)
                                                       : (double)lk_column_integer(labels, group);
    return number >= 0 && number < (double)names->length
               ? ((const lk_bytes *)names->values)[(int64_t)number]
               : (lk_bytes){0};
}

/* Have messages call the groups by their names. They show only the start of a long one. */
static lk_status name_groups(lk_analysis *analysis, const lk_column *names) {
    const int64_t groups = analysis->curves->labels.length;
    int64_t size = groups * (int64_t)sizeof(char *);
    for (int64_t group = 0; group < groups; group++) {
        size += lk_clamp(name_of(analysis, names, group).size, 0, LK_LONGEST_TEXT) + 1;
    }
    const char **texts = (const char **)lk_analysis_alloc(analysis, size, 1);
    LK_TRY(texts == NULL ? LK_OUT_OF_MEMORY : LK_OK);
    char *next = (char *)(texts + groups);
    for (int64_t group = 0; group < groups; group++) {
        const lk_bytes name = name_of(analysis, names, group);
        const size_t length = (size_t)lk_clamp(name.size, 0, LK_LONGEST_TEXT);
        texts[group] = name.data == NULL ? NULL : memcpy(next, name.data, length);
        next[length] = '\0';
        next += length + 1;
    }
    analysis->options.names = texts;
    return LK_OK;
}

/* A name is matched by its text, even if `reference` is a number, since Arrow gives ordered
 * categories as text. A date or duration is written as the duration since 1970, or since 0. */
static bool is_reference(const lk_analysis *analysis, const lk_argument *names, int64_t group) {
    const lk_label *wanted = &analysis->given->reference;
    const lk_column *labels = &analysis->curves->labels;
    if (names != NULL) {
        const lk_bytes name = name_of(analysis, &names->column, group);
        return name.data != NULL && name.size == (int64_t)strlen(wanted->text) &&
               memcmp(name.data, wanted->text, (size_t)name.size) == 0;
    }
    if (labels->type == LK_FLOAT64) {
        return wanted->kind != LK_LABEL_TEXT && lk_column_real(labels, group) == wanted->real;
    }
    const int64_t label = lk_column_integer(labels, group);
    if (wanted->kind == LK_LABEL_TEXT) {
        const lk_argument *given = lk_record_input(analysis->call, "group");
        const int64_t tick = given && given->column.type >= LK_DURATION ? given->column.tick : 0;
        lk_span span;
        return tick > 0 && lk_parse_duration(wanted->text, &span, NULL) == LK_OK &&
               span.integer % tick == 0 && span.integer / tick == label;
    }
    return wanted->kind == LK_LABEL_REAL ? (double)label == wanted->real : label == wanted->integer;
}

static lk_status find_reference(lk_analysis *analysis, const lk_argument *names) {
    const lk_label *wanted = &analysis->given->reference;
    const lk_curves *curves = analysis->curves;
    if (wanted->kind == LK_LABEL_NONE || curves->labels.length == 0) {
        return LK_OK;
    }
    lk_text arms = {""};
    for (int64_t group = 0; group < curves->labels.length; group++) {
        if (is_reference(analysis, names, group)) {
            analysis->options.reference = group;
            return LK_OK;
        }
        if (group <= LK_LISTED) {
            const lk_text name = lk_text_of_group(lk_fit_of(curves), &analysis->options, group);
            lk_text_append(&arms, group, name.text);
        }
    }
    const char *quote = wanted->kind == LK_LABEL_TEXT ? "'" : "";
    return LK_INVALID(analysis->error,
                      "reference is %s%.200s%s, but the arms are %s; name one of them", quote,
                      wanted->text, quote, arms.text);
}

/* Find the integrand `name` at the curves' points, if it was given. */
static lk_status evaluate(lk_analysis *analysis, const char *name, const double **out) {
    const lk_argument *integrand = lk_record_input(analysis->call, name);
    if (integrand == NULL) {
        return LK_OK;
    }
    const lk_curves *curves = analysis->curves;
    const int64_t count = curves->point_offsets[curves->count];
    if (analysis->points == NULL) {
        double *points = lk_analysis_alloc(analysis, count, sizeof *points);
        LK_TRY(points ? lk_curves_points(curves, points, analysis->error) : LK_OUT_OF_MEMORY);
        analysis->points = points;
    }
    double *values = lk_analysis_alloc(analysis, count, sizeof *values);
    LK_TRY(values == NULL ? LK_OUT_OF_MEMORY : LK_OK);
    *out = values;
    if (integrand->column.type == LK_CALLBACK) {
        const lk_callback *callback = integrand->column.values;
        return callback->function(callback->context, analysis->points, count, values) == 0
                   ? LK_OK
                   : LK_FAIL(analysis->error, LK_INTERRUPTED, "%s stopped the call", name);
    }
    const lk_argument *given = lk_record_input(analysis->call, "time");
    if (given == NULL || analysis->call->inner != 1) {
        return LK_WRONG_TYPE(analysis->error,
                             "%s is a column, which needs the rows of time, one sample after "
                             "another; pass an LK_CALLBACK",
                             name);
    }
    lk_argument time = *given;
    LK_TRY(lk_grid_adopt(&time, true, NULL, curves->samples, 1, analysis->error));
    return lk_integrand_of_rows(curves, analysis->points, &time, *integrand, values,
                                analysis->error);
}

static lk_status prepare(lk_analysis *analysis) {
    const lk_argument *names = lk_record_input(analysis->call, "group_names");
    LK_TRY(fit(analysis));
    LK_TRY(check_units(analysis));
    LK_TRY(names == NULL ? LK_OK : name_groups(analysis, &names->column));
    LK_TRY(find_reference(analysis, names));
    LK_TRY(evaluate(analysis, "g", &analysis->g));
    return evaluate(analysis, "h", &analysis->h);
}

lk_status lk_analyse(const lk_options *options, const lk_record_call *call,
                     lk_status (*statistic)(lk_analysis *analysis)) {
    lk_analysis analysis = {call, options, NULL, options->survival, call->result, call->error};
    lk_status status = prepare(&analysis);
    if (status == LK_OK) {
        status = statistic(&analysis);
    }
    for (int i = 0; i < analysis.n_blocks; i++) {
        lk_free(analysis.blocks[i]);
    }
    return status;
}

lk_status lk_analysis_curve_rows(const lk_analysis *analysis, int64_t *rows) {
    const lk_curves *curves = analysis->curves;
    if ((double)curves->samples * (double)curves->groups >
        (double)lk_max(lk_max(MOST_EMPTY_ROWS, curves->samples), 10 * curves->count)) {
        return LK_INVALID(analysis->error,
                          "the %lld trials have %lld labels in all, and a result for each pair "
                          "would be nearly all empty; use the same labels in every trial",
                          (long long)curves->samples, (long long)curves->groups);
    }
    *rows = curves->samples * curves->groups;
    return LK_OK;
}

lk_status lk_analysis_write(const lk_analysis *analysis, const lk_inference *found, int64_t rows) {
    const struct {
        const char *name;
        const double *first;
    } fields[] = {{"estimate", &found->estimate},
                  {"se", &found->se},
                  {"lower", &found->lower},
                  {"upper", &found->upper},
                  {"statistic", &found->statistic},
                  {"pvalue", &found->pvalue},
                  {"df", &found->df},
                  {"tau", &found->tau}};
    LK_TRY(lk_record_allocate(analysis->result, rows, analysis->error));
    for (int i = 0; i < LK_COUNT(fields); i++) {
        lk_record_copy(analysis->result, fields[i].name, fields[i].first, sizeof *found);
    }
    lk_record_copy(analysis->result, "level", &analysis->options.level, 0);
    lk_bytes *notes = lk_record_texts(analysis->result, "note");
    for (int64_t row = 0; row < rows; row++) {
        notes[row] = lk_bytes_of_text(lk_survival_note(found[row].note));
    }
    return LK_OK;
}

#include "stats/survival/analysis.h"

#include "core/error.h"
#include "core/memory.h"
#include "stats/survival/integrand.h"
#include "stats/survival/messages.h"
#include "stats/survival/options.h"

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

int64_t lk_analysis_rows(const lk_analysis *analysis, lk_argument *out) {
    const lk_record_call *call = analysis->call;
    int64_t count = 0;
    for (int64_t i = 0; i < call->count && count < LK_MOST_ROW_INPUTS; i++) {
        const lk_argument *input = &call->arguments[i];
        const bool integrand = strcmp(input->name, "g") == 0 || strcmp(input->name, "h") == 0;
        if (!integrand &&
            !(input->column.type == LK_BYTES && strstr(input->name, "_names") != NULL)) {
            out[count++] = *input;
        }
    }
    return count;
}

static lk_status fit(lk_analysis *analysis) {
    const lk_record_call *call = analysis->call;
    const lk_argument *fitted = lk_record_input(call, "curves");
    if (fitted == NULL) {
        lk_argument rows[LK_MOST_ROW_INPUTS];
        const int64_t count = lk_analysis_rows(analysis, rows);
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
    if (numbers && given->times.has_durations) {
        return LK_WRONG_TYPE(analysis->error,
                             "%s is a duration, but time holds numbers; give it in their unit",
                             given->times.name);
    }
    return LK_OK;
}

/* Names go by the numbers in the input; with fitted curves there is one for each of their labels.
 */
lk_bytes lk_analysis_name(const lk_analysis *analysis, const lk_argument *names,
                          const lk_column *labels, int64_t row) {
    const double number = analysis->result->curves == NULL ? (double)row
                          : labels->type == LK_FLOAT64     ? lk_column_real(labels, row)
                                                           : (double)lk_column_integer(labels, row);
    return names != NULL && number >= 0 && number < (double)names->column.length
               ? ((const lk_bytes *)names->column.values)[(int64_t)number]
               : (lk_bytes){0};
}

/* Have messages call the groups by their names. They show only the start of a long one. */
static lk_status name_groups(lk_analysis *analysis, const lk_argument *names) {
    const lk_column *labels = &analysis->curves->labels;
    const int64_t groups = labels->length;
    int64_t size = groups * (int64_t)sizeof(char *);
    for (int64_t group = 0; group < groups; group++) {
        size +=
            lk_clamp(lk_analysis_name(analysis, names, labels, group).size, 0, LK_LONGEST_TEXT) + 1;
    }
    const char **texts = (const char **)lk_analysis_alloc(analysis, size, 1);
    LK_TRY(texts == NULL ? LK_OUT_OF_MEMORY : LK_OK);
    char *next = (char *)(texts + groups);
    for (int64_t group = 0; group < groups; group++) {
        const lk_bytes name = lk_analysis_name(analysis, names, labels, group);
        const size_t length = (size_t)lk_clamp(name.size, 0, LK_LONGEST_TEXT);
        texts[group] = name.data == NULL ? NULL : memcpy(next, name.data, length);
        next[length] = '\0';
        next += length + 1;
    }
    analysis->options.names = texts;
    return LK_OK;
}

static bool is_name(lk_bytes name, const lk_label *wanted) {
    return name.data != NULL && name.size == (int64_t)strlen(wanted->text) &&
           memcmp(name.data, wanted->text, (size_t)name.size) == 0;
}

/* A name is matched by its text, even if `reference` is a number, since Arrow gives ordered
 * categories as text. A date or duration is written as the duration since 1970, or since 0. */
static bool has_label(const lk_analysis *analysis, bool of_causes, int64_t group,
                      const lk_label *wanted) {
    const lk_argument *names =
        lk_record_input(analysis->call, of_causes ? "cause_names" : "group_names");
    const lk_column *labels = of_causes ? &analysis->curves->causes : &analysis->curves->labels;
    if (names != NULL) {
        return is_name(lk_analysis_name(analysis, names, labels, group), wanted);
    }
    if (labels->type == LK_FLOAT64) {
        return wanted->kind != LK_LABEL_TEXT && lk_column_real(labels, group) == wanted->real;
    }
    const int64_t label = lk_column_integer(labels, group);
    if (wanted->kind == LK_LABEL_TEXT) {
        const lk_argument *given = lk_record_input(analysis->call, of_causes ? "cause" : "group");
        const int64_t tick = given && given->column.type >= LK_DURATION ? given->column.tick : 0;
        lk_span span;
        return tick > 0 && lk_parse_duration(wanted->text, &span, NULL) == LK_OK &&
               span.integer % tick == 0 && span.integer / tick == label;
    }
    return wanted->kind == LK_LABEL_REAL ? (double)label == wanted->real : label == wanted->integer;
}

static lk_status find_reference(lk_analysis *analysis) {
    const lk_label *wanted = &analysis->given->reference;
    const lk_curves *curves = analysis->curves;
    if (wanted->kind == LK_LABEL_NONE || curves->labels.length == 0) {
        return LK_OK;
    }
    lk_text arms = {""};
    for (int64_t group = 0; group < curves->labels.length; group++) {
        if (has_label(analysis, false, group, wanted)) {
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

/* Refuse a label that no cause can have, because one is text and the other a number. A rare cause
 * may well be absent, so any other gives -1. But if `of` is none of a lone sample's words, it is
 * more likely a slip. */
static lk_status find_cause(lk_analysis *analysis, const char *option, const lk_label *wanted,
                            int64_t *row) {
    const lk_column *causes = &analysis->curves->causes;
    if (wanted->kind == LK_LABEL_NONE || causes->length == 0) {
        return LK_OK;
    }
    for (int64_t i = 0; i < causes->length; i++) {
        if (has_label(analysis, true, i, wanted)) {
            *row = i;
            return row == &analysis->of && i == analysis->censored
                       ? LK_INVALID(analysis->error,
                                    "of is %.200s, which marks the censored rows; name a cause, or "
                                    "another label as censored",
                                    wanted->text)
                       : LK_OK;
        }
    }
    const lk_argument *names = lk_record_input(analysis->call, "cause_names");
    bool words = names != NULL;
    bool declared = false;
    for (int64_t i = 0; names != NULL && i < names->column.length; i++) {
        const lk_bytes name = ((const lk_bytes *)names->column.values)[i];
        words &= name.size == 0 || !(lk_is_digit((char)name.data[0]) || name.data[0] == '-');
        declared |= is_name(name, wanted);
    }
    const bool text = wanted->kind == LK_LABEL_TEXT;
    const bool slip = text && row == &analysis->of && !analysis->call->lenient;
    if (declared || !(slip || (text ? names == NULL : words))) {
        return LK_OK;
    }
    lk_text list = {""};
    for (int64_t i = 0; i < causes->length && i <= LK_LISTED; i++) {
        const lk_bytes name = lk_analysis_name(analysis, names, causes, i);
        char shown[40] = "";
        const lk_number_text number = lk_text_of_number(lk_subject_number(causes, i));
        if (name.data != NULL) {
            memcpy(shown, name.data, (size_t)lk_clamp(name.size, 0, sizeof shown - 1));
        }
        lk_text_append(&list, i, name.data != NULL ? shown : number.text);
    }
    const char *quote = text ? "'" : "";
    return LK_INVALID(analysis->error,
                      "%s is %s%.200s%s, but cause has the labels %s; name one of them%s", option,
                      quote, wanted->text, quote, list.text,
                      row == &analysis->of ? "" : ", or pass censored=None if no row is censored");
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
    LK_TRY(names == NULL ? LK_OK : name_groups(analysis, names));
    LK_TRY(find_reference(analysis));
    LK_TRY(find_cause(analysis, "censored", &analysis->given->censored, &analysis->censored));
    LK_TRY(find_cause(analysis, "of", &analysis->given->of, &analysis->of));
    LK_TRY(evaluate(analysis, "g", &analysis->g));
    return evaluate(analysis, "h", &analysis->h);
}

lk_status lk_analyse(const lk_options *options, const lk_record_call *call,
                     lk_status (*statistic)(lk_analysis *analysis)) {
    lk_analysis analysis = {call, options, NULL,         options->survival,
                            -1,   -1,      call->result, call->error};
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

lk_status lk_analysis_at_each_time(lk_analysis *analysis, lk_curve_statistic *statistic,
                                   const char *field) {
    const lk_times *times = &analysis->given->times;
    const int64_t groups = analysis->curves->groups;
    int64_t rows;
    LK_TRY(lk_analysis_curve_rows(analysis, &rows));
    lk_inference *found = lk_analysis_alloc(analysis, rows, (size_t)times->count * sizeof *found);
    lk_inference *at_one =
        times->count == 1 ? found : lk_analysis_alloc(analysis, rows, sizeof *found);
    LK_TRY(found == NULL || at_one == NULL ? LK_OUT_OF_MEMORY : LK_OK);
    for (int64_t i = 0; i < times->count; i++) {
        LK_TRY(statistic(analysis, lk_time_at(times, i), at_one));
        for (int64_t row = 0; times->list != NULL && row < rows; row++) {
            at_one[row].tau = field != NULL ? times->list[i] : at_one[row].tau;
            found[(row / groups * times->count + i) * groups + row % groups] = at_one[row];
        }
        LK_TRY(i + 1 < times->count ? lk_poll(analysis->error) : LK_OK);
    }
    if (times->list != NULL) {
        LK_TRY(lk_record_list_rows(analysis->result, analysis->curves->samples, analysis->error));
        for (int64_t s = 0; s <= analysis->curves->samples; s++) {
            analysis->result->sample_offsets[s] = s * times->count * groups;
        }
    }
    LK_TRY(lk_analysis_write(analysis, found, rows * times->count));
    lk_record_copy(analysis->result, field != NULL ? field : "tau", &found->tau, sizeof *found);
    return LK_OK;
}

lk_status lk_check_each_time(const lk_options *options, lk_status (*check)(double, lk_error *),
                             lk_error *error) {
    for (int64_t i = 0; i < options->times.count; i++) {
        LK_TRY(check(lk_time_at(&options->times, i), error));
    }
    return lk_check_survival_options(&options->survival, error);
}

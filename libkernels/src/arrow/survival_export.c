/* The results of the survival functions, as Arrow structs. */
#include "arrow/survival_call.h"
#include "arrow/words.h"
#include "core/error.h"

/* The lists of a result: the rows of each sample's table, its points, its arms or its groups. */
typedef struct parts {
    int64_t *offsets; /* Of each sample's items. */
    int64_t *groups;  /* Of each item. */
} parts;

static lk_status open_list(const lk_survival_call *call, const parts *lists, const lk_node *node,
                           lk_node *items) {
    return lk_node_list(node, lists->offsets, call->batch.list_validity, items);
}

static lk_status write_groups(const lk_survival_call *call, const parts *lists,
                              const lk_node *node) {
    const lk_labelling labels = {&call->inputs[call->group], call->batch.columns[call->group],
                                 &call->curves->labels, lists->groups};
    return lk_node_labels(node, &labels);
}

static lk_status write_table(const lk_survival_call *call, const parts *lists,
                             const lk_node *node) {
    const lk_plan *plan = call->plan;
    const bool grouped = call->group >= 0;
    lk_node rows;
    LK_TRY(open_list(call, lists, node, &rows));
    LK_TRY(lk_node_struct(&rows, plan->n_fields + grouped));
    for (int i = 0; i < plan->n_fields; i++) {
        const lk_node column = lk_node_field(&rows, i, plan->fields[i].name);
        LK_TRY(lk_node_numbers(&column, call->numbers + i * rows.length, sizeof(double)));
    }
    const lk_node group = grouped ? lk_node_field(&rows, plan->n_fields, "group") : rows;
    return grouped ? write_groups(call, lists, &group) : LK_OK;
}

static lk_status write_arms(const lk_survival_call *call, const parts *lists, const lk_node *node) {
    const lk_arm *arms = call->arms;
    const struct {
        const char *name;
        const double *first;
    } fields[] = {{"n", &arms->n},   {"events", &arms->events}, {"estimate", &arms->estimate},
                  {"se", &arms->se}, {"lower", &arms->lower},   {"upper", &arms->upper}};
    lk_node items;
    LK_TRY(open_list(call, lists, node, &items));
    LK_TRY(lk_node_struct(&items, 1 + LK_COUNT(fields)));
    for (int i = 0; i < LK_COUNT(fields); i++) {
        const lk_node column = lk_node_field(&items, 1 + i, fields[i].name);
        LK_TRY(lk_node_numbers(&column, fields[i].first, sizeof *arms));
    }
    const lk_node group = lk_node_field(&items, 0, "group");
    return write_groups(call, lists, &group);
}

static const char *note_at(const void *results, int64_t row, int64_t *size) {
    const char *text = lk_survival_note(((const lk_inference *)results)[row].note);
    *size = text == NULL ? 0 : (int64_t)strlen(text);
    return text;
}

static lk_status write_information(const lk_survival_call *call, const lk_node *node) {
    LK_TRY(lk_node_numbers(node, &call->results->se, sizeof *call->results));
    double *values = (double *)node->array->buffers[1];
    for (int64_t i = 0; i < node->length; i++) {
        values[i] = 1 / values[i] / values[i];
    }
    return LK_OK;
}

static lk_status write_list(const lk_survival_call *call, const parts *lists, const lk_node *node) {
    const lk_logrank_group *totals = &call->tallies->totals;
    const double *const of_groups[] = {&totals->n, &totals->observed, &totals->expected};
    const int total = lk_word_index("n observed expected", node->name);
    lk_node items;
    LK_TRY(open_list(call, lists, node, &items));
    if (total >= 0) {
        return lk_node_numbers(&items, of_groups[total], sizeof *call->tallies);
    }
    if (strcmp(node->name, "group") == 0) {
        return write_groups(call, lists, &items);
    }
    const bool times = strcmp(node->name, "time") == 0;
    return lk_node_numbers(&items, times ? call->points : call->numbers, sizeof(double));
}

static lk_status write_field(const lk_survival_call *call, const parts *lists,
                             const lk_node *node) {
    const lk_inference *first = call->results;
    const double *const numbers[] = {&first->estimate, &first->se,        &first->lower,
                                     &first->upper,    &first->statistic, &first->pvalue,
                                     &first->df,       &first->tau};
    const int number = lk_word_index("estimate se lower upper statistic pvalue df tau", node->name);
    if (number >= 0) {
        return lk_node_numbers(node, numbers[number], sizeof *first);
    }
    switch (lk_word_index("level information note arms", node->name)) {
    case 0:
        return lk_node_numbers(node, &call->request->options.level, 0);
    case 1:
        return write_information(call, node);
    case 2:
        return lk_node_texts(node, note_at, first);
    case 3:
        return write_arms(call, lists, node);
    default:
        return write_list(call, lists, node);
    }
}

/* List the items of one sample, from item `next` on, and return the next free one. Arms and
 * tallies are moved up, so that those in use lie side by side. */
static int64_t list_items(const lk_survival_call *call, int64_t sample, int64_t next,
                          int64_t *groups) {
    const lk_curves *curves = call->curves;
    const int64_t *first = lk_fit_of(curves)->first;
    const int statistic = call->plan->function->statistic;
    for (int64_t c = first[sample]; c < first[sample + 1]; c++) {
        if (statistic == LK_OF_KAPLAN_MEIER) {
            while (next < curves->row_offsets[c + 1]) {
                groups[next++] = curves->group[c];
            }
        } else if (statistic == LK_OF_RMST_TEST) {
            call->arms[next] = call->arms[2 * sample + c - first[sample]];
            groups[next] = call->arms[next].group;
            next++;
        } else if (statistic == LK_OF_LOGRANK) {
            call->tallies[next] = call->tallies[c];
            groups[next] = call->tallies[next].group;
            next += groups[next] >= 0;
        } else {
            next = curves->point_offsets[c + 1];
        }
    }
    return next;
}

static lk_status write_result(const lk_survival_call *call, const parts *lists,
                              const lk_node *out) {
    const lk_plan *plan = call->plan;
    if (plan->function->statistic == LK_OF_KAPLAN_MEIER) {
        return write_table(call, lists, out);
    }
    if (plan->function->statistic == LK_OF_KM_COVARIANCE) {
        return lk_node_numbers(out, call->numbers, sizeof(double));
    }
    LK_TRY(lk_node_struct(out, plan->n_fields));
    for (int i = 0; i < plan->n_fields; i++) {
        const lk_node field = lk_node_field(out, i, plan->fields[i].name);
        LK_TRY(write_field(call, lists, &field));
    }
    return LK_OK;
}

lk_status lk_survival_export(const lk_survival_call *call, const lk_node *out) {
    const lk_curves *curves = call->curves;
    const int64_t most_items = call->plan->function->statistic == LK_OF_KAPLAN_MEIER
                                   ? curves->row_offsets[curves->count]
                                   : curves->count;
    int64_t *offsets = lk_alloc(curves->samples + 1 + most_items, sizeof *offsets);
    if (offsets == NULL) {
        return LK_NO_MEMORY(out->error);
    }
    const parts lists = {offsets, offsets + curves->samples + 1};
    offsets[0] = 0;
    for (int64_t s = 0; s < curves->samples; s++) {
        offsets[s + 1] = list_items(call, s, offsets[s], lists.groups);
    }
    const lk_status status = write_result(call, &lists, out);
    lk_free(offsets);
    return status;
}

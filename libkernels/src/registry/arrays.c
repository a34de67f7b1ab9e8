/* Running a plan on arrays: checking the caller's description of them, and making it a job. */
#include "core/options.h"
#include "driver/arrays/convert.h"
#include "driver/arrays/job.h"
#include "registry/plan.h"

static const lk_array_call DEFAULTS = {.size = sizeof(lk_array_call), .sample_axes = 1};

void lk_array_call_init(lk_array_call *call, size_t size) {
    lk_options_init(call, size, &DEFAULTS, sizeof DEFAULTS);
}

int lk_is_missing_float32(float result) {
    uint32_t bits;
    memcpy(&bits, &result, sizeof bits);
    return bits == LK_MISSING_FLOAT32_BITS;
}

static bool is_sample_axis(const lk_array_call *call, int64_t axis) {
    return (call->sample_axes >> axis & 1) != 0;
}

/* Check the axes, and count the job's cells and rows. */
static lk_status count_elements(const lk_plan *plan, const lk_array_call *call, lk_array_job *job) {
    if (call->n_axes < 1 || call->n_axes > LK_MAX_AXES || call->shape == NULL) {
        return LK_INVALID(job->error, "the arrays have %lld axes; give the shape of 1 to %d",
                          (long long)call->n_axes, LK_MAX_AXES);
    }
    if (call->sample_axes == 0 || call->sample_axes >> (call->n_axes - 1) > 1) {
        return LK_INVALID(job->error, "sample_axes must name some of the %lld axes; set their bits",
                          (long long)call->n_axes);
    }
    if (job->per_row && lk_popcount(call->sample_axes) > 1) {
        return LK_INVALID(job->error, "%s goes along one axis; give only one",
                          plan->function->name);
    }
    double size = 1;
    job->cells = job->rows = 1;
    for (int64_t axis = 0; axis < call->n_axes; axis++) {
        size *= (double)lk_max(call->shape[axis], 1);
        if (call->shape[axis] < 0 || size > 0x1p56) {
            return LK_INVALID(job->error, "axis %lld has length %lld; use the array's true shape",
                              (long long)axis, (long long)call->shape[axis]);
        }
        *(is_sample_axis(call, axis) ? &job->rows : &job->cells) *= call->shape[axis];
    }
    return LK_OK;
}

/* Check an input's column, and fill in its defaults. */
static lk_status adopt_column(const lk_input *declared, const lk_array *given,
                              const lk_array_job *job, lk_column *out) {
    const char *name = declared->info.name;
    const bool times = declared->info.kind == LK_INPUT_TIMES;
    if (!times && declared->info.kind != LK_INPUT_NUMBERS &&
        declared->info.kind != LK_INPUT_SAMPLE) {
        return LK_INVALID(job->error, "%s is not numbers or times; pass it to lk_plan_call", name);
    }
    const bool with_at = lk_goes_with_at(job, declared->role);
    if (with_at && given->strides != NULL) {
        return LK_INVALID(job->error, "%s has strides; pass it as one plain column", name);
    }
    if (!times && lk_number_size(given->column.type) == 0) {
        return LK_WRONG_TYPE(job->error, "%s has type %d; use a type of numbers", name,
                             (int)given->column.type);
    }
    lk_column column = given->column;
    column.length = given->strides == NULL ? column.length : job->cells * job->rows;
    column.type = times ? column.type : LK_FLOAT64;
    LK_TRY(lk_column_adopt(&column, name, times, out, job->error));
    out->type = given->column.type;
    if (given->strides == NULL && !with_at && column.length != job->rows) {
        return lk_refuse_lengths(name, column.length, "x", job->rows, (lk_place){""}, job->error);
    }
    return LK_OK;
}

/* The axes that number the cells, in the order in which x lies in memory. Returns how many. */
static int order_cell_axes(const lk_array_call *call, const int64_t *strides, int *axes) {
    int count = 0;
    for (int axis = 0; axis < call->n_axes; axis++) {
        if (is_sample_axis(call, axis)) {
            continue;
        }
        int place = count++;
        for (; place > 0 && strides != NULL &&
               fabs((double)strides[axes[place - 1]]) < fabs((double)strides[axis]);
             place--) {
            axes[place] = axes[place - 1];
        }
        axes[place] = axis;
    }
    return count;
}

/* The axes of a call, and the order of those that number its cells. */
typedef struct frame {
    const lk_array_call *call;
    int cell_axes[LK_MAX_AXES];
    int n_cell_axes;
} frame;

static void lay_out_cells(const frame *axes, const int64_t *strides, lk_axes *cells) {
    lk_axes_init(cells);
    for (int i = 0; i < axes->n_cell_axes; i++) {
        const int axis = axes->cell_axes[i];
        lk_axes_append(cells, axes->call->shape[axis], strides == NULL ? 0 : strides[axis]);
    }
}

static void lay_out_input(const frame *axes, const int64_t *strides, lk_operand *input) {
    lay_out_cells(axes, strides, &input->cells);
    lk_axes_init(&input->rows);
    if (strides == NULL) {
        lk_axes_append(&input->rows, input->column.length, input->column.stride);
    }
    for (int axis = 0; strides != NULL && axis < axes->call->n_axes; axis++) {
        if (is_sample_axis(axes->call, axis)) {
            lk_axes_append(&input->rows, axes->call->shape[axis], strides[axis]);
        }
    }
}

static lk_status lay_out_output(const frame *axes, lk_array_job *job) {
    const lk_array_call *call = axes->call;
    if (call->out_type != LK_FLOAT64 && call->out_type != LK_FLOAT32) {
        return LK_WRONG_TYPE(job->error, "out has type %d; use LK_FLOAT64 or LK_FLOAT32",
                             (int)call->out_type);
    }
    if ((double)job->cells * (double)job->results > 0x1p56 ||
        (call->out == NULL && job->cells > 0 && job->results > 0)) {
        return LK_INVALID(job->error, "out cannot hold the results; pass a buffer for them");
    }
    const int first = lk_trailing_zeros(call->sample_axes);
    int64_t c_order[LK_MAX_AXES + 1];
    int64_t stride = 1;
    for (int64_t axis = call->n_axes - 1; axis >= 0; axis--) {
        c_order[axis] = stride;
        stride *= axis == first ? job->results : is_sample_axis(call, axis) ? 1 : call->shape[axis];
    }
    c_order[call->n_axes] = stride;
    const int64_t *strides = call->out_strides == NULL ? c_order : call->out_strides;
    job->out.column = (lk_column){.values = call->out, .type = call->out_type};
    job->field_stride = strides[call->n_axes];
    lay_out_cells(axes, strides, &job->out.cells);
    lk_axes_init(&job->out.rows);
    lk_axes_append(&job->out.rows, job->results, strides[first]);
    return LK_OK;
}

static lk_status count_results(lk_array_job *job) {
    const lk_groups *groups = job->groups;
    if (groups != NULL && groups->rows != job->rows) {
        return lk_refuse_lengths("group", groups->rows, "x", job->rows, (lk_place){""}, job->error);
    }
    if (groups != NULL && job->given[LK_AT]) {
        return LK_INVALID(job->error,
                          "with group, each row gets its own result, so the times "
                          "cannot be chosen; leave at out, or pass one group at a time");
    }
    job->results = job->given[LK_AT] ? job->inputs[LK_AT].column.length
                   : job->per_row    ? job->rows
                   : groups != NULL  ? groups->count
                                     : 1;
    return LK_OK;
}

static lk_status bind_inputs(const lk_plan *plan, const lk_array_call *call, lk_array_job *job) {
    if (call->inputs == NULL || call->n_inputs < 0 || call->n_inputs > LK_MAX_INPUTS) {
        return LK_INVALID(job->error, "a call needs 1 to %d inputs; pass them", LK_MAX_INPUTS);
    }
    const char *names[LK_MAX_INPUTS] = {0};
    const lk_input *declared[LK_MAX_INPUTS];
    for (int64_t i = 0; i < call->n_inputs; i++) {
        names[i] = call->inputs[i].name;
    }
    LK_TRY(lk_plan_find_inputs(plan, names, call->n_inputs, declared, job->error));
    const int64_t *strides[LK_ROLES] = {0};
    for (int role = 0; role < LK_ROLES; role++) {
        job->given[role] = false;
        job->inputs[role].column = (lk_column){0};
    }
    for (int64_t i = 0; i < call->n_inputs; i++) {
        job->given[declared[i]->role] = true;
    }
    for (int64_t i = 0; i < call->n_inputs; i++) {
        const lk_role role = declared[i]->role;
        LK_TRY(adopt_column(declared[i], &call->inputs[i], job, &job->inputs[role].column));
        job->holds_times[role] = declared[i]->info.kind == LK_INPUT_TIMES;
        strides[role] = call->inputs[i].strides;
    }
    frame axes = {call};
    axes.n_cell_axes = order_cell_axes(call, strides[LK_X], axes.cell_axes);
    for (int role = 0; role < LK_ROLES; role++) {
        if (job->given[role]) {
            lay_out_input(&axes, strides[role], &job->inputs[role]);
        }
    }
    LK_TRY(count_results(job));
    return lay_out_output(&axes, job);
}

/* Whether the values themselves can be refused, and not only their types and shapes. */
static bool may_refuse_values(const lk_plan *plan, const lk_array_job *job) {
    const lk_option *policy = lk_option_named(plan->function, "nan_policy");
    const char *options = (const char *)&plan->options;
    bool may = policy != NULL && *(const int32_t *)(options + policy->offset) == LK_NAN_RAISE;
    for (int role = 0; role < LK_ROLES; role++) {
        may |= job->given[role] && role != LK_X && role != LK_Y;
    }
    return may;
}

lk_status lk_plan_apply(const lk_plan *plan, const lk_array_call *call, lk_error *error) {
    if (plan == NULL || call == NULL) {
        return LK_INVALID(error, "a run needs a plan and a call; pass both");
    }
    const lk_function *function = plan->function;
    if (function->kind == LK_FUNCTION_RECORDS) {
        return LK_INVALID(error, "%s gives more than numbers; call it through lk_plan_call",
                          function->name);
    }
    lk_array_call adopted = DEFAULTS;
    LK_TRY(lk_options_adopt(&adopted, sizeof adopted, call, "lk_array_call", error));
    lk_array_job job; /* It is large, so only the parts in use are set. */
    job.run = function->run;
    job.variant = function->variant;
    job.options = &plan->options;
    job.fields = plan->n_fields;
    job.per_row = function->kind != LK_FUNCTION_REDUCES;
    job.groups = adopted.groups;
    job.error = error;
    LK_TRY(count_elements(plan, &adopted, &job));
    LK_TRY(bind_inputs(plan, &adopted, &job));
    const int32_t length = plan->options.window.length.kind;
    job.has_row_windows = lk_option_named(function, "window") != NULL && !job.given[LK_BY] &&
                          !job.given[LK_DELTAS] && !job.given[LK_AT] &&
                          (length == LK_SPAN_INTEGER || length == LK_SPAN_REAL);
    job.checks_first = !adopted.out_is_scratch && may_refuse_values(plan, &job);
    bool done = false;
    LK_TRY(function->shortcut == NULL ? LK_OK : function->shortcut(&job, &done));
    return done ? LK_OK : lk_run_job(&job);
}

#include "registry/stream.h"

#include "core/error.h"
#include "core/system.h"
#include "driver/stream/ticks.h"

bool lk_stream_lock(lk_stream *stream) {
    static _Thread_local char mark;
    const uintptr_t own = (uintptr_t)&mark;
    for (int tries = 0;; tries += tries < 100) {
        uintptr_t user = 0;
        if (atomic_compare_exchange_strong(&stream->user, &user, own)) {
            return true;
        }
        if (user == own) {
            return false;
        }
        lk_pause(tries < 100 ? 0 : 1e-4);
    }
}

void lk_stream_unlock(lk_stream *stream) {
    atomic_store_explicit(&stream->user, 0, memory_order_release);
}

static bool is_ahead(lk_span lookahead) {
    return lookahead.kind == LK_SPAN_REAL ? lookahead.real > 0
                                          : lookahead.kind != LK_SPAN_NONE && lookahead.integer > 0;
}

static lk_status check_window(const lk_plan *plan, lk_error *error) {
    const lk_function *function = plan->function;
    const lk_window *window = &plan->options.window;
    if (window->center || is_ahead(window->lookahead)) {
        return LK_INVALID(error,
                          "the window looks ahead, to rows that a stream does not have yet; use %s",
                          window->center ? "center=False" : "a lookahead of 0 or less");
    }
    if (window->length.kind == LK_SPAN_SINCE) {
        return LK_INVALID(error, "window is 'since', but a stream has no at; give it a length");
    }
    const lk_option *ties = lk_option_named(function, "ties");
    if (ties != NULL && plan->given >> (ties - function->options) & 1 &&
        *(const int32_t *)((const char *)&plan->options + ties->offset) == LK_TIES_SHARED) {
        return LK_INVALID(error, "ties is 'shared', but a stream cannot wait for later rows of the "
                                 "same time; leave ties out");
    }
    return LK_OK;
}

/* Run the function on no rows, to see that it comes to the driver of streams. */
static lk_status check_function(lk_stream *stream, lk_error *error) {
    const lk_plan *plan = stream->plan;
    const lk_function *function = plan->function;
    if (function->kind == LK_FUNCTION_ROLLS) {
        lk_call call = {.outer = 1, .inner = 1, .feed = &stream->feed};
        const lk_column nothing = {0};
        for (const lk_input *input = function->inputs; input->info.name != NULL; input++) {
            lk_call_set(&call, input->role, input->info.required ? &nothing : NULL);
        }
        const lk_status status = function->run(function->variant, &plan->options, &call);
        LK_TRY(status == LK_OUT_OF_MEMORY ? LK_NO_MEMORY(error) : LK_OK);
    }
    return stream->feed.reached
               ? check_window(plan, error)
               : LK_INVALID(error, "%s cannot run as a stream; use a rolling_ or ewm_ function",
                            function->name);
}

lk_status lk_stream_new(const char *name, const char *options, lk_stream **out, lk_error *error) {
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass room for the stream");
    }
    options = options == NULL ? "{}" : options;
    lk_stream *stream = lk_alloc_zeroed(1, sizeof *stream + strlen(options) + 1);
    if (stream == NULL) {
        return LK_NO_MEMORY(error);
    }
    atomic_init(&stream->user, 0);
    memcpy(stream->options, options, strlen(options) + 1);
    lk_status status = lk_plan_new(name, options, &stream->plan, error);
    status = status == LK_OK ? check_function(stream, error) : status;
    if (status == LK_OK) {
        *out = stream;
    } else {
        lk_stream_free(stream);
    }
    return status;
}

void lk_stream_free(lk_stream *stream) {
    if (stream != NULL) {
        lk_feed_clear(&stream->feed);
        lk_plan_free(stream->plan);
        lk_free(stream);
    }
}

const char *lk_stream_function(const lk_stream *stream) {
    return stream == NULL ? NULL : stream->plan->function->name;
}

const char *lk_stream_options(const lk_stream *stream) {
    return stream == NULL ? NULL : stream->options;
}

const lk_plan *lk_stream_plan(const lk_stream *stream) {
    return stream == NULL ? NULL : stream->plan;
}

static lk_status adopt_group(const lk_argument *given, const lk_call *call, lk_column *out) {
    LK_TRY(lk_column_adopt(&given->column, "group", true, out, call->error));
    const int64_t rows = call->inputs[LK_X].column.length;
    if (out->length != rows) {
        return LK_INVALID(call->error, "group has %lld rows but x has %lld; pass as many of each",
                          (long long)out->length, (long long)rows);
    }
    return out->type == LK_INT64 || rows == 0
               ? LK_OK
               : LK_WRONG_TYPE(call->error, "group is not of type LK_INT64; number the groups");
}

/* Put the arguments in the call, apart from the group. */
static lk_status bind(const lk_plan *plan, const lk_argument *arguments, int64_t count,
                      lk_call *call, const lk_argument **group) {
    const char *names[LK_MAX_INPUTS] = {0};
    const lk_argument *others[LK_MAX_INPUTS];
    int64_t n_others = 0;
    for (const lk_argument *given = arguments; given < arguments + count; given++) {
        if (given->offsets != NULL) {
            return LK_INVALID(call->error,
                              "a stream takes no lists; pass plain columns, and group");
        }
        if (*group == NULL && given->name != NULL && strcmp(given->name, "group") == 0) {
            *group = given;
        } else {
            names[n_others] = given->name;
            others[n_others++] = given;
        }
    }
    const lk_input *inputs[LK_MAX_INPUTS];
    LK_TRY(lk_plan_find_inputs(plan, names, n_others, inputs, call->error));
    for (int64_t i = 0; i < n_others; i++) {
        const lk_role role = inputs[i]->role;
        if (role != LK_X && role != LK_Y && role != LK_WEIGHTS && role != LK_BY &&
            role != LK_WINDOW_STARTS) {
            return LK_INVALID(call->error, "a stream takes no %s; pass each row's time as by",
                              names[i]);
        }
        lk_call_set(call, role, &others[i]->column);
    }
    return LK_OK;
}

static lk_status run_function(lk_stream *stream, const lk_argument *arguments, int64_t n_arguments,
                              double *out, lk_error *error) {
    const lk_plan *plan = stream->plan;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error, .feed = &stream->feed};
    const lk_argument *group = NULL;
    lk_column numbers;
    LK_TRY(bind(plan, arguments, n_arguments, &call, &group));
    LK_TRY(group == NULL ? LK_OK : adopt_group(group, &call, &numbers));
    stream->feed.group = group == NULL ? NULL : &numbers;
    const lk_status status = plan->function->run(plan->function->variant, &plan->options, &call);
    stream->feed.group = NULL;
    return status;
}

lk_status lk_stream_update(lk_stream *stream, const lk_argument *arguments, int64_t n_arguments,
                           double *out, lk_error *error) {
    if (stream == NULL || arguments == NULL || n_arguments < 0 || n_arguments > LK_MAX_INPUTS) {
        return LK_INVALID(error, "an update needs a stream and at most %d arguments; pass both",
                          LK_MAX_INPUTS);
    }
    if (!lk_stream_lock(stream)) {
        return LK_INVALID(error,
                          "the stream is within an update on this thread; let that end first");
    }
    const lk_status status = lk_feed_tick(&stream->feed, arguments, n_arguments, out)
                                 ? LK_OK
                                 : run_function(stream, arguments, n_arguments, out, error);
    lk_stream_unlock(stream);
    return status;
}

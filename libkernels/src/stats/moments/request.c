#include "stats/moments/request.h"

#include "core/error.h"
#include "driver/generated/options.h"

static lk_status check_orders(lk_request *request, int least, int greatest, lk_error *error) {
    const lk_moment_spec *spec = &request->spec;
    request->form = (lk_form){.columns = 1, .order = 2};
    for (int i = 0; i < spec->n_orders; i++) {
        const int64_t order = spec->orders[i];
        if (order < least || order > greatest) {
            return LK_INVALID(error, "order is %lld; use %d to %d", (long long)order, least,
                              greatest);
        }
        request->reports_mean |= order == 1 && request->options.kind >= LK_CUMULANT;
        request->form.order = (int)lk_max(request->form.order, order);
    }
    return LK_OK;
}

/* Set the form and the number of fields. */
static lk_status choose_form(lk_request *out, lk_error *error) {
    const lk_moment_spec *spec = &out->spec;
    switch (spec->statistic) {
#define CASE(statistic, n_columns, highest, n_fields)                                              \
    case statistic:                                                                                \
        out->form = (lk_form){n_columns, highest};                                                 \
        out->fields = n_fields;                                                                    \
        return LK_OK;
        LK_VECTOR_STATISTICS(CASE) /* NOLINT(bugprone-branch-clone) */
#undef CASE
    case LK_OF_MOMENT:
        LK_TRY(check_orders(out, 1, LK_MAX_ORDER, error));
        out->fields = spec->n_orders;
        out->form.raw = out->options.kind == LK_RAW;
        return LK_OK;
    default:
        for (int i = 0; i < spec->n_quantiles; i++) {
            if (!(spec->q[i] > 0 && spec->q[i] < 1)) {
                return LK_INVALID(error, "q is %g; use a probability above 0 and below 1",
                                  spec->q[i]);
            }
        }
        out->fields = spec->n_quantiles;
        return check_orders(out, 2, 6, error);
    }
}

/* Whether the result depends on the size of the sample, and so on the kind of its weights. */
static bool depends_on_size(const lk_request *request) {
    switch (request->spec.statistic) {
    case LK_OF_SKEW:
    case LK_OF_KURTOSIS:
        return !request->options.bias;
    case LK_OF_MOMENT:
        return lk_is_standardized(request->options.kind);
    default:
        return lk_may_depend_on_size(request->spec.statistic);
    }
}

lk_status lk_set_weight_kind(lk_request *request, int32_t kind, lk_error *error) {
    if (kind == LK_WEIGHTS_SAMPLING && request->options.normalize_weights) {
        return LK_INVALID(error, "sampling weights are scaled to their effective sample size, and "
                                 "normalize_weights would scale them to the number of rows; leave "
                                 "normalize_weights out");
    }
    request->options.weight_kind = kind;
    request->form.sampling = kind == LK_WEIGHTS_SAMPLING && depends_on_size(request);
    return LK_OK;
}

lk_status lk_request_of(const lk_moment_spec *spec, const lk_moment_options *options,
                        lk_request *out, lk_error *error) {
    *out = (lk_request){*spec};
    lk_moment_options *chosen = &out->options;
    LK_TRY(lk_adopt_moment_options(options, chosen, error));
    if (spec->statistic == LK_OF_REGRESSION) {
        chosen->ddof = isnan(chosen->residual_ddof) ? 2 : chosen->residual_ddof;
    } else if (isnan(chosen->ddof)) {
        chosen->ddof = spec->statistic == LK_OF_MOMENT ? 0 : 1;
    }
    if (chosen->ddof < 0 || isinf(chosen->ddof)) {
        return LK_INVALID(error, "ddof is %g; use a finite number, 0 or more", chosen->ddof);
    }
    LK_TRY(choose_form(out, error));
    return lk_set_weight_kind(out, chosen->weight_kind, error);
}

/* The table's rows for moments, whole and rolling. */
#include "arrow/table.h"
#include "core/error.h"
#include "stats/moments/reduce.h"
#include "stats/moments/windows/rolling.h"

#include <stdio.h>

typedef struct orders {
    lk_moment_spec spec;
    bool listed; /* The result is then a struct, even for one order. */
} orders;

typedef struct options {
    orders asked;
    lk_moment_options given;
    lk_request request;
} options;

#define ONE "x weights?"
#define TWO "x y weights?"
#define PLAIN "nan_policy"
#define SPREAD "ddof normalize_weights nan_policy"
#define SKEW "bias normalize_weights nan_policy"
#define KURTOSIS "fisher bias normalize_weights nan_policy"
#define MOMENT "order! kind ddof normalize_weights nan_policy"

static const lk_function FUNCTIONS[] = {
    {"mean", LK_REDUCES, LK_OF_MEAN, ONE, PLAIN},
    {"var", LK_REDUCES, LK_OF_VAR, ONE, SPREAD},
    {"std", LK_REDUCES, LK_OF_STD, ONE, SPREAD},
    {"skew", LK_REDUCES, LK_OF_SKEW, ONE, SKEW},
    {"kurtosis", LK_REDUCES, LK_OF_KURTOSIS, ONE, KURTOSIS},
    {"moment", LK_REDUCES, LK_OF_MOMENT, ONE, MOMENT},
    {"cov", LK_REDUCES, LK_OF_COV, TWO, SPREAD},
    {"corr", LK_REDUCES, LK_OF_CORR, TWO, PLAIN},
    {"rolling_sum", LK_ROLLS, LK_OF_SUM, ONE, PLAIN},
    {"rolling_mean", LK_ROLLS, LK_OF_MEAN, ONE, PLAIN},
    {"rolling_var", LK_ROLLS, LK_OF_VAR, ONE, SPREAD},
    {"rolling_std", LK_ROLLS, LK_OF_STD, ONE, SPREAD},
    {"rolling_skew", LK_ROLLS, LK_OF_SKEW, ONE, SKEW},
    {"rolling_kurtosis", LK_ROLLS, LK_OF_KURTOSIS, ONE, KURTOSIS},
    {"rolling_moment", LK_ROLLS, LK_OF_MOMENT, ONE, MOMENT},
    {"rolling_summary", LK_ROLLS, LK_OF_SUMMARY, ONE, "ddof " KURTOSIS,
     "count mean std skew kurtosis"},
    {"rolling_centered", LK_ROLLS, LK_OF_CENTERED, ONE, PLAIN},
    {"rolling_scaled", LK_ROLLS, LK_OF_SCALED, ONE, SPREAD},
    {"rolling_zscore", LK_ROLLS, LK_OF_ZSCORE, ONE, SPREAD},
    {"rolling_sharpe", LK_ROLLS, LK_OF_SHARPE, ONE, SPREAD},
    {"rolling_sharpe_se", LK_ROLLS, LK_OF_SHARPE_SE, ONE, SPREAD},
    {"rolling_tstat", LK_ROLLS, LK_OF_TSTAT, ONE, SPREAD},
    {"rolling_approx_quantile", LK_ROLLS, LK_OF_APPROX_QUANTILE, ONE, "q! order nan_policy"},
    {"rolling_cov", LK_ROLLS, LK_OF_COV, TWO, SPREAD},
    {"rolling_corr", LK_ROLLS, LK_OF_CORR, TWO, PLAIN},
    {"rolling_regression", LK_ROLLS, LK_OF_REGRESSION, TWO, "normalize_weights nan_policy",
     "slope intercept residual_std slope_se intercept_se"},
    {0}};

static lk_status read_orders(const lk_option *option, const lk_json *value, void *field,
                             lk_error *error) {
    orders *asked = field;
    lk_moment_spec *spec = &asked->spec;
    asked->listed = value->kind == LK_JSON_LIST && spec->statistic == LK_OF_MOMENT;
    spec->n_orders = !asked->listed;
    if (!asked->listed) {
        return lk_read_integer(option, value, spec->orders, error);
    }
    lk_json list = *value;
    lk_json item;
    bool distinct = true;
    while (distinct && lk_json_next(&list, &item)) {
        int64_t order;
        LK_TRY(lk_read_integer(option, &item, &order, error));
        distinct = spec->n_orders < LK_MAX_ORDER;
        for (int i = 0; i < spec->n_orders; i++) {
            distinct = distinct && spec->orders[i] != order;
        }
        if (distinct) {
            spec->orders[spec->n_orders++] = order;
        }
    }
    return distinct && spec->n_orders > 0
               ? LK_OK
               : lk_refuse_option(option, value, LK_INVALID_ARGUMENT,
                                  "one or more different orders from 1 to 32", error);
}

static const lk_option OPTIONS[] = {
    {"order", read_orders, offsetof(options, asked)},
    {"q", lk_read_real, offsetof(options, asked.spec.q)},
    {"ddof", lk_read_real, offsetof(options, given.ddof)},
    {"normalize_weights", lk_read_flag, offsetof(options, given.normalize_weights)},
    {"bias", lk_read_flag, offsetof(options, given.bias)},
    {"fisher", lk_read_flag, offsetof(options, given.fisher)},
    {"kind", lk_read_choice, offsetof(options, given.kind),
     "central raw standardized cumulant standardized_cumulant"},
    {"nan_policy", lk_read_choice, offsetof(options, given.nan_policy), LK_NAN_POLICIES},
    {0}};

static void init(lk_plan *plan) {
    options *chosen = plan->options;
    chosen->asked.spec = (lk_moment_spec){(lk_moment_statistic)plan->function->statistic, 1, {5}};
    lk_moment_options_init(&chosen->given, sizeof chosen->given);
}

static lk_status check(lk_plan *plan, lk_error *error) {
    options *chosen = plan->options;
    const lk_moment_spec *spec = &chosen->asked.spec;
    LK_TRY(lk_request_of(spec, &chosen->given, &chosen->request, error));
    for (int i = 0; chosen->asked.listed && i < spec->n_orders; i++) {
        char name[32];
        (void)snprintf(name, sizeof name, "moment_%d", (int)spec->orders[i]);
        LK_TRY(lk_plan_add_field(plan, name, error));
    }
    return LK_OK;
}

static lk_status run(const lk_plan *plan, lk_call *call) {
    const lk_request *request = &((const options *)plan->options)->request;
    return plan->function->shape == LK_ROLLS ? lk_roll_moments(request, &plan->window, call)
                                             : lk_reduce_moments(request, call);
}

const lk_family LK_MOMENT_FAMILY = {FUNCTIONS, OPTIONS, sizeof(options), init, check, run};

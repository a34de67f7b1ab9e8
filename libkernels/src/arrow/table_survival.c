/* The table's rows for survival analysis. */
#include "arrow/survival_call.h"
#include "core/error.h"
#include "driver/times.h"
#include "stats/survival/messages.h"
#include "stats/survival/options.h"

#define ROWS "time event weights? entry? "
#define FIT " nan_policy"
#define TESTING "method calibration variance null level"
#define ESTIMATE "estimate se lower upper level "
#define TEST ESTIMATE "statistic pvalue df "

static const lk_function FUNCTIONS[] = {
    {"kaplan_meier", LK_BUILDS, LK_OF_KAPLAN_MEIER, ROWS "group?", "level transform" FIT,
     "time at_risk events censored survival se lower upper cumulative_hazard"},
    {"survival_at", LK_BUILDS, LK_OF_SURVIVAL_AT, ROWS, "t! method transform level" FIT,
     ESTIMATE "note"},
    {"survival_quantile", LK_BUILDS, LK_OF_SURVIVAL_QUANTILE, ROWS, "p transform level" FIT,
     ESTIMATE "note"},
    {"km_integral", LK_BUILDS, LK_OF_KM_INTEGRAL, ROWS "g", TESTING FIT,
     TEST "information time least_favorable note"},
    {"km_covariance", LK_BUILDS, LK_OF_KM_COVARIANCE, ROWS "g h", FIT},
    {"hazard_integral", LK_BUILDS, LK_OF_HAZARD_INTEGRAL, ROWS "g", "level" FIT, ESTIMATE "note"},
    {"rmst", LK_BUILDS, LK_OF_RMST, ROWS, "tau extend " TESTING FIT, TEST "tau note"},
    {"rmst_test", LK_BUILDS, LK_OF_RMST_TEST, ROWS "group",
     "tau extend contrast reference n_resamples seed " TESTING FIT, TEST "tau arms note"},
    {"logrank", LK_BUILDS, LK_OF_LOGRANK, ROWS "group strata?", "rho gamma" FIT,
     "statistic pvalue df group n observed expected note"},
    {0}};

static lk_status read_level(const lk_option *option, const lk_json *value, void *field,
                            lk_error *error) {
    *(double *)field = NAN;
    return value->kind == LK_JSON_NULL ? LK_OK : lk_read_real(option, value, field, error);
}

/* `field` is the whole request. */
static lk_status read_time(const lk_option *option, const lk_json *value, void *field,
                           lk_error *error) {
    lk_survival_request *request = field;
    request->is_duration = value->kind == LK_JSON_TEXT;
    if (!request->is_duration) {
        return lk_read_real(option, value, &request->time, error);
    }
    if (strcmp(value->text + strspn(value->text, "0123456789"), "m") == 0) {
        return lk_refuse_option(option, value, LK_INVALID_ARGUMENT,
                                "days in place of months, as in '365d', or 'min' for minutes",
                                error);
    }
    lk_span span;
    lk_error cause;
    if (lk_parse_duration(value->text, &span, &cause) != LK_OK) {
        return LK_INVALID(error, "%s %.400s", option->name, cause.message);
    }
    request->time = lk_days_of(span.integer, 1);
    return LK_OK;
}

static lk_status read_label(const lk_option *option, const lk_json *value, void *field,
                            lk_error *error) {
    *(lk_json *)field = *value;
    return value->kind == LK_JSON_LIST
               ? lk_refuse_option(option, value, LK_INVALID_TYPE, "the label of one arm", error)
               : LK_OK;
}

#define FIELD(name) offsetof(lk_survival_request, name)

static const lk_option OPTIONS[] = {
    {"t", read_time, 0},
    {"tau", read_time, 0},
    {"p", lk_read_real, FIELD(p)},
    {"reference", read_label, FIELD(reference)},
    {"nan_policy", lk_read_later_choice, FIELD(nan_policy), "omit raise"},
    {"level", read_level, FIELD(options.level), .nullable = true},
    {"null", lk_read_real, FIELD(options.null)},
    {"rho", lk_read_real, FIELD(options.rho)},
    {"gamma", lk_read_real, FIELD(options.gamma)},
    {"n_resamples", lk_read_integer, FIELD(options.n_resamples)},
    {"seed", lk_read_integer, FIELD(options.seed)},
    {"extend", lk_read_flag, FIELD(options.extend)},
    {"transform", lk_read_choice, FIELD(options.transform), "linear log log-log logit arcsin"},
    {"method", lk_read_later_choice, FIELD(options.method), "wald el permutation"},
    {"calibration", lk_read_later_choice, FIELD(options.calibration), "normal t welch"},
    {"variance", lk_read_choice, FIELD(options.variance), "greenwood sas akritas"},
    {"contrast", lk_read_choice, FIELD(options.contrast), "difference ratio rmtl_ratio"},
    {0}};

static void init(lk_plan *plan) {
    lk_survival_request *request = plan->options;
    *request = (lk_survival_request){.nan_policy = LK_NAN_RAISE, .time = NAN, .p = 0.5};
    lk_survival_options_init(&request->options, sizeof request->options);
}

static lk_status check(lk_plan *plan, lk_error *error) {
    const lk_survival_request *request = plan->options;
    const int statistic = plan->function->statistic;
    LK_TRY(lk_check_survival_options(&request->options, error));
    LK_TRY(lk_check_survival_probability(request->p, error));
    LK_TRY(statistic == LK_OF_RMST_TEST ? lk_check_contrast(&request->options, error)
                                        : lk_check_not_permutation(&request->options, error));
    return statistic == LK_OF_SURVIVAL_AT ? lk_check_survival_time(request->time, error)
                                          : lk_check_tau(request->time, error);
}

/* A run on no rows checks every type, and makes the schema as a real run would. */
static lk_status describe(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                          struct ArrowSchema *out, lk_error *error) {
    struct ArrowArray unused = {0};
    const lk_status status =
        lk_survival_run(plan, inputs, count, (lk_node){out, &unused, "", 0, error});
    lk_array_release(&unused);
    return status;
}

static lk_status build(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                       struct ArrowArray *out, lk_error *error) {
    struct ArrowSchema unused = {0};
    const lk_status status =
        lk_survival_run(plan, inputs, count, (lk_node){&unused, out, "", 0, error});
    lk_schema_release(&unused);
    return status;
}

const lk_family LK_SURVIVAL_FAMILY = {FUNCTIONS,     OPTIONS, sizeof(lk_survival_request),
                                      init,          check,   .describe = describe,
                                      .build = build};

/* The table's rows for robust location and scale, whole and rolling. */
#include "arrow/table.h"
#include "arrow/words.h"
#include "core/error.h"
#include "stats/robust/intervals.h"
#include "stats/robust/reduce.h"
#include "stats/robust/windows/hampel.h"
#include "stats/robust/windows/rolling.h"

#include <stdio.h>

typedef struct asked {
    lk_estimator_spec asks[LK_MAX_FIELDS];
    int count;
    bool listed; /* The result is then a struct, even for one quantile. */
    lk_field names[LK_MAX_FIELDS];
} asked;

typedef struct options {
    asked what;
    lk_robust_options given;
    lk_estimator_set panel;
    lk_hampel_rule rule;
    lk_json method; /* Read once it is known whether a location or a scale is meant. */
    lk_interval_options wanted;
    lk_interval_request inquiry;
} options;

/* The rows that are not one estimator. */
enum { HAMPEL = -1, SCALE_ROBUST = -2, SCALE_INTERVAL = -3, LOCATION_INTERVAL = -4 };

#define PLAIN "nan_policy"
#define SCALED "constant finite_correction nan_policy"
#define LOCATION "scale max_iter tol nan_policy"
#define SCALE "loc fallback implosion_bound finite_correction max_iter tol nan_policy"
#define ENSEMBLE "method threshold breakdown n_boot seed nan_policy"
#define ESTIMATE "estimate se lower upper level"

static const lk_function FUNCTIONS[] = {
    {"median", LK_REDUCES, LK_ESTIMATOR_MEDIAN, "x", PLAIN},
    {"quantile", LK_REDUCES, LK_ESTIMATOR_QUANTILE, "x", "q! " PLAIN},
    {"trimmed_mean", LK_REDUCES, LK_ESTIMATOR_TRIMMED_MEAN, "x", "proportion " PLAIN},
    {"sd_c4", LK_REDUCES, LK_ESTIMATOR_SD_C4, "x", PLAIN},
    {"gmd", LK_REDUCES, LK_ESTIMATOR_GMD, "x", "constant " PLAIN},
    {"adm", LK_REDUCES, LK_ESTIMATOR_ADM, "x", "center " SCALED},
    {"mad_scaled", LK_REDUCES, LK_ESTIMATOR_MAD_SCALED, "x", "center " SCALED},
    {"iqr_scaled", LK_REDUCES, LK_ESTIMATOR_IQR_SCALED, "x", SCALED},
    {"qn", LK_REDUCES, LK_ESTIMATOR_QN, "x", SCALED},
    {"sn", LK_REDUCES, LK_ESTIMATOR_SN, "x", SCALED},
    {"rob_loc", LK_REDUCES, LK_ESTIMATOR_ROB_LOC, "x", LOCATION},
    {"rob_scale", LK_REDUCES, LK_ESTIMATOR_ROB_SCALE, "x", SCALE},
    {"scale_robust", LK_REDUCES, SCALE_ROBUST, "x", ENSEMBLE},
    {"scale_interval", LK_REDUCES, SCALE_INTERVAL, "x", "level interval " ENSEMBLE, ESTIMATE},
    {"location_interval", LK_REDUCES, LOCATION_INTERVAL, "x",
     "method level interval n_boot seed " PLAIN, ESTIMATE},
    {"rolling_median", LK_ROLLS, LK_ESTIMATOR_MEDIAN, "x", PLAIN},
    {"rolling_quantile", LK_ROLLS, LK_ESTIMATOR_QUANTILE, "x", "q! " PLAIN},
    {"rolling_mad_scaled", LK_ROLLS, LK_ESTIMATOR_MAD_SCALED, "x", SCALED},
    {"rolling_iqr_scaled", LK_ROLLS, LK_ESTIMATOR_IQR_SCALED, "x", SCALED},
    {"rolling_adm", LK_ROLLS, LK_ESTIMATOR_ADM, "x", SCALED},
    {"rolling_gmd", LK_ROLLS, LK_ESTIMATOR_GMD, "x", "constant " PLAIN},
    {"rolling_qn", LK_ROLLS, LK_ESTIMATOR_QN, "x", SCALED},
    {"rolling_sn", LK_ROLLS, LK_ESTIMATOR_SN, "x", SCALED},
    {"rolling_rob_loc", LK_ROLLS, LK_ESTIMATOR_ROB_LOC, "x", LOCATION},
    {"rolling_rob_scale", LK_ROLLS, LK_ESTIMATOR_ROB_SCALE, "x", SCALE},
    {"hampel", LK_ROLLS, HAMPEL, "x", "n_sigmas min_scale " PLAIN,
     "median scale is_outlier? cleaned"},
    {0}};

/* The field of a listed quantile is named after its number as the caller wrote it. */
static lk_status read_quantiles(const lk_option *option, const lk_json *value, void *field,
                                lk_error *error) {
    asked *what = field;
    what->listed = value->kind == LK_JSON_LIST;
    what->count = !what->listed;
    if (!what->listed) {
        return lk_read_real(option, value, &what->asks[0].fraction, error);
    }
    lk_json list = *value;
    lk_json item;
    bool allowed = true;
    while (allowed && lk_json_next(&list, &item)) {
        lk_estimator_spec ask = {LK_ESTIMATOR_QUANTILE};
        lk_field named;
        LK_TRY(lk_read_real(option, &item, &ask.fraction, error));
        (void)snprintf(named.name, sizeof named.name, "quantile_%.21s", item.text);
        allowed = what->count < LK_MAX_FIELDS;
        for (int i = 0; i < what->count; i++) {
            allowed = allowed && strcmp(what->names[i].name, named.name) != 0;
        }
        if (allowed) {
            what->names[what->count] = named;
            what->asks[what->count++] = ask;
        }
    }
    return allowed && what->count > 0 ? LK_OK
                                      : lk_refuse_option(option, value, LK_INVALID_ARGUMENT,
                                                         "1 to 128 different shares", error);
}

static lk_status keep_for_later(const lk_option *option, const lk_json *value, void *field,
                                lk_error *error) {
    (void)option;
    (void)error;
    *(lk_json *)field = *value;
    return LK_OK;
}

static lk_status read_seed(const lk_option *option, const lk_json *value, void *field,
                           lk_error *error) {
    const bool text = value->kind == LK_JSON_TEXT;
    if (text && strcmp(value->text, "robscale") == 0) {
        *(int64_t *)field = LK_ROBSCALE_SEED;
        return LK_OK;
    }
    LK_TRY(text ? LK_OK : lk_read_integer(option, value, field, error));
    return text || value->real < 0
               ? lk_refuse_option(option, value, LK_INVALID_ARGUMENT,
                                  "a whole number, 0 or more, or 'robscale'", error)
               : LK_OK;
}

static const lk_option OPTIONS[] = {
    {"q", read_quantiles, offsetof(options, what)},
    {"proportion", lk_read_real, offsetof(options, what.asks[0].fraction)},
    {"constant", lk_read_real, offsetof(options, given.constant)},
    {"center", lk_read_real, offsetof(options, given.center)},
    {"loc", lk_read_real, offsetof(options, given.loc)},
    {"scale", lk_read_real, offsetof(options, given.scale)},
    {"implosion_bound", lk_read_real, offsetof(options, given.implosion_bound)},
    {"tol", lk_read_real, offsetof(options, given.tol)},
    {"max_iter", lk_read_integer, offsetof(options, given.max_iter)},
    {"finite_correction", lk_read_flag, offsetof(options, given.finite_correction)},
    {"fallback", lk_read_choice, offsetof(options, given.fallback), "adm nan"},
    {"n_sigmas", lk_read_real, offsetof(options, rule.n_sigmas)},
    {"min_scale", lk_read_real, offsetof(options, rule.min_scale)},
    {"method", keep_for_later, offsetof(options, method)},
    {"level", lk_read_real, offsetof(options, wanted.level)},
    {"interval", lk_read_choice, offsetof(options, wanted.interval),
     "pivotal analytical percentile bca"},
    {"threshold", lk_read_integer, offsetof(options, wanted.threshold)},
    {"breakdown", lk_read_real, offsetof(options, wanted.breakdown)},
    {"n_boot", lk_read_integer, offsetof(options, wanted.n_boot)},
    {"seed", read_seed, offsetof(options, wanted.seed)},
    {"nan_policy", lk_read_choice, offsetof(options, given.nan_policy), LK_NAN_POLICIES},
    {0}};

static void init(lk_plan *plan) {
    options *chosen = plan->options;
    chosen->what.asks[0] = (lk_estimator_spec){plan->function->statistic, 0.1};
    chosen->what.count = 1;
    lk_robust_options_init(&chosen->given, sizeof chosen->given);
    lk_interval_options_init(&chosen->wanted, sizeof chosen->wanted);
    chosen->rule.n_sigmas = 3;
    if (plan->function->statistic == HAMPEL) {
        plan->window.center = 1;
        plan->window.min_samples = 1;
    }
}

#define MEMBERS "sd_c4 gmd mad_scaled iqr_scaled sn qn rob_scale"

static lk_status add_components(lk_plan *plan, lk_error *error) {
    lk_word member;
    for (const char *members = MEMBERS; lk_word_next(&members, &member);) {
        const char *parts =
            "estimate weight analytical_lower analytical_upper bootstrap_lower bootstrap_upper";
        for (lk_word part; lk_word_next(&parts, &part);) {
            lk_field field;
            (void)snprintf(field.name, sizeof field.name, "components/%.10s/%.16s", member.text,
                           part.text);
            LK_TRY(lk_plan_add_field(plan, field.name, error));
        }
    }
    return LK_OK;
}

static lk_status check_inquiry(lk_plan *plan, lk_error *error) {
    options *chosen = plan->options;
    const int row = plan->function->statistic;
    const lk_goal goal = row == SCALE_ROBUST     ? LK_GOAL_SCALE
                         : row == SCALE_INTERVAL ? LK_GOAL_SCALE_INTERVAL
                                                 : LK_GOAL_LOCATION_INTERVAL;
    if (chosen->method.kind != LK_JSON_NULL) {
        const bool location = goal == LK_GOAL_LOCATION_INTERVAL;
        const lk_option method = {"method", .choices = location ? "rob_loc median"
                                                                : "auto ensemble " MEMBERS " adm"};
        LK_TRY(lk_read_choice(&method, &chosen->method, &chosen->wanted.method, error));
        chosen->wanted.method += location ? LK_ESTIMATOR_ROB_LOC : 0;
    }
    chosen->wanted.nan_policy = chosen->given.nan_policy;
    LK_TRY(lk_interval_request_of(goal, &chosen->wanted, &chosen->inquiry, error));
    return lk_has_components(&chosen->inquiry) ? add_components(plan, error) : LK_OK;
}

static lk_status check(lk_plan *plan, lk_error *error) {
    options *chosen = plan->options;
    const asked *what = &chosen->what;
    if (plan->function->statistic == HAMPEL) {
        return lk_hampel_check(chosen->rule, error);
    }
    if (plan->function->statistic < 0) {
        return check_inquiry(plan, error);
    }
    LK_TRY(lk_estimator_set_of(what->asks, what->count, &chosen->given, &chosen->panel, error));
    for (int i = 0; what->listed && i < what->count; i++) {
        LK_TRY(lk_plan_add_field(plan, what->names[i].name, error));
    }
    return LK_OK;
}

static lk_status run(const lk_plan *plan, lk_call *call) {
    const options *chosen = plan->options;
    if (plan->function->statistic == HAMPEL) {
        return lk_roll_hampel(chosen->rule, chosen->given.nan_policy, &plan->window, call);
    }
    if (plan->function->statistic < 0) {
        return lk_reduce_intervals(&chosen->inquiry, call);
    }
    return plan->function->shape == LK_ROLLS
               ? lk_roll_estimators(&chosen->panel, &plan->window, call)
               : lk_reduce_estimators(&chosen->panel, call);
}

const lk_family LK_ROBUST_FAMILY = {FUNCTIONS, OPTIONS, sizeof(options), init, check, run};

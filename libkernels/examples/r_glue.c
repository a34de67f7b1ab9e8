/* Any statistic of one sample for R, by name. R's NA and NaN count as missing. */
#include <Rinternals.h>
#include <libkernels/libkernels.h>

SEXP statistic(SEXP name, SEXP options, SEXP x, SEXP results) {
    SEXP out = PROTECT(allocVector(REALSXP, asInteger(results)));
    const lk_argument input = {"x", {.values = REAL(x), .length = XLENGTH(x), .nan_is_missing = 1}};
    lk_plan *plan = NULL;
    lk_error failure;
    lk_status status = lk_plan_new(CHAR(asChar(name)), CHAR(asChar(options)), &plan, &failure);
    const int several = status == LK_OK && lk_plan_field(plan, 1) != NULL;
    if (status == LK_OK && !several) {
        status = lk_plan_run(plan, &input, 1, 1, 1, REAL(out), &failure);
    }
    lk_plan_free(plan);
    UNPROTECT(1);
    if (status != LK_OK || several) {
        Rf_error("%s", several ? "this example takes results of one field" : failure.message);
    }
    return out;
}

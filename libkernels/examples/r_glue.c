/* Any statistic of one sample for R, by name. R's NA and NaN count as missing. */
#include <Rinternals.h>
#include <libkernels/libkernels.h>

/* R frees these when it collects their holder, so nothing leaks if it jumps out with an error. */
static void free_plan(SEXP holder) { lk_plan_free(R_ExternalPtrAddr(holder)); }
static void free_result(SEXP holder) { lk_plan_result_free(R_ExternalPtrAddr(holder)); }

static SEXP protected_holder(R_CFinalizer_t finalizer) {
    SEXP holder = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
    R_RegisterCFinalizer(holder, finalizer);
    return holder;
}

/* A missing number is R's own NA already. */
static SEXP as_vector(const lk_result_field *field) {
    SEXP vector = PROTECT(allocVector(field->numbers ? REALSXP : STRSXP, field->length));
    for (R_xlen_t i = 0; i < field->length; i++) {
        if (field->numbers) {
            REAL(vector)[i] = field->numbers[i];
        } else if (field->texts[i].data) {
            const lk_bytes text = field->texts[i];
            SET_STRING_ELT(vector, i,
                           mkCharLenCE((const char *)text.data, (int)text.size, CE_UTF8));
        } else {
            SET_STRING_ELT(vector, i, NA_STRING);
        }
    }
    UNPROTECT(1);
    return vector;
}

/* `columns` is a named list of double vectors, and the result a named list of the fields. */
SEXP statistic(SEXP name, SEXP options, SEXP columns) {
    const int count = length(columns);
    lk_argument *inputs = (lk_argument *)R_alloc((size_t)count, sizeof *inputs);
    for (int i = 0; i < count; i++) {
        SEXP column = VECTOR_ELT(columns, i);
        inputs[i] = (lk_argument){CHAR(STRING_ELT(getAttrib(columns, R_NamesSymbol), i)),
                                  {REAL(column), XLENGTH(column), .nan_is_missing = 1}};
    }
    SEXP plan_holder = protected_holder(free_plan);
    SEXP result_holder = protected_holder(free_result);
    lk_plan *plan = NULL;
    lk_plan_result *result = NULL;
    lk_error failure;
    if (lk_plan_new(CHAR(asChar(name)), CHAR(asChar(options)), &plan, &failure) != LK_OK) {
        Rf_error("%s", failure.message);
    }
    R_SetExternalPtrAddr(plan_holder, plan);
    if (lk_plan_call(plan, inputs, count, 1, 1, &result, &failure) != LK_OK) {
        Rf_error("%s", failure.message);
    }
    R_SetExternalPtrAddr(result_holder, result);

    SEXP fields = PROTECT(allocVector(VECSXP, result->n_fields));
    SEXP names = PROTECT(allocVector(STRSXP, result->n_fields));
    for (R_xlen_t i = 0; i < result->n_fields; i++) {
        SET_VECTOR_ELT(fields, i, as_vector(result->fields[i]));
        SET_STRING_ELT(names, i, mkChar(result->fields[i]->info->name));
    }
    setAttrib(fields, R_NamesSymbol, names);
    for (const char *text = lk_next_warning(); text; text = lk_next_warning()) {
        Rf_warning("%s", text);
    }
    UNPROTECT(4);
    return fields;
}

/* The names of a function's inputs, from the library's table. */
SEXP inputs_of(SEXP name) {
    const char *function = CHAR(asChar(name));
    int count = 0;
    while (lk_function_input(function, count)) {
        count++;
    }
    SEXP names = PROTECT(allocVector(STRSXP, count));
    for (int i = 0; i < count; i++) {
        SET_STRING_ELT(names, i, mkChar(lk_function_input(function, i)->name));
    }
    UNPROTECT(1);
    return names;
}

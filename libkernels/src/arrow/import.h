/* What lies behind an lk_arrow_column, for the several ways of reading one. */
#ifndef LK_ARROW_IMPORT_H
#define LK_ARROW_IMPORT_H

#include "arrow/source.h"

typedef struct lk_imported {
    lk_arrow_column shown;
    lk_drained drained;
    lk_layout layout;
    /* Each of these is NULL, or ours: */
    void *values;
    uint8_t *validity;
    void *names;
    /* If the names are those of an ordered dictionary of numbers or times: the value of each one
     * that a row has. Otherwise its `values` are NULL. */
    lk_column levels;
} lk_imported;

/* Fill in the column of `result`, from an input that has been drained and laid out. */
typedef lk_status lk_importer(const lk_arrow_argument *input, lk_imported *result, lk_error *error);

lk_importer lk_import_times;
lk_importer lk_import_bytes; /* As LK_BYTES that point into the input. */

/* The text of label `index` of a column that has names. */
static inline lk_bytes lk_label_name(const lk_arrow_column *labels, int64_t index) {
    const char *const *name = labels->names + index;
    return (lk_bytes){(const uint8_t *)name[0], name[1] - name[0] - 1};
}

/* The body of a public function that imports. A plain column may be of any type if `exact`. */
lk_status lk_import_with(lk_importer *importer, const lk_arrow_argument *input, bool exact,
                         lk_arrow_column **out, lk_error *error);

/* Clear the bit of a row in the result's own validity, which is made when first needed. */
lk_status lk_mark_missing(lk_imported *result, int64_t row, lk_error *error);

#endif

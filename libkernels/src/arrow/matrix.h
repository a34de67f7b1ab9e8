/* A struct column, or a list of structs, as a matrix with a column for each field. */
#ifndef LK_ARROW_MATRIX_H
#define LK_ARROW_MATRIX_H

#include "arrow/source.h"

/* Start it as {0}, and free it after a failure too. */
typedef struct lk_arrow_matrix {
    lk_matrix view;
    lk_arrow_column shown;    /* Of type LK_MATRIX, with the lists of the whole input. */
    lk_arrow_column **fields; /* Followed in memory by the view's columns. */
} lk_arrow_matrix;

bool lk_holds_structs(const lk_arrow_argument *input);

/* Import a drained input that holds structs. A null struct is a missing row of every column. */
lk_status lk_import_matrix(const lk_arrow_argument *input, lk_arrow_matrix *out, lk_error *error);
void lk_arrow_matrix_free(lk_arrow_matrix *matrix);

#endif

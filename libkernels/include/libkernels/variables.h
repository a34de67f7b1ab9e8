/** Several variables at once: moving regressions, and matrices of covariances and correlations.
 *
 * With p columns in `x` and n results, a regression writes 2 p + 5 arrays of n numbers, one after
 * another: each regressor's coefficient, each one's standard error, and then its other fields. A
 * matrix function writes n matrices of p * p numbers, one after another. */
#ifndef LIBKERNELS_VARIABLES_H
#define LIBKERNELS_VARIABLES_H

#include "ewm.h"
#include "moments.h"
#include "plan.h"

#include "generated/variables.h"

#endif

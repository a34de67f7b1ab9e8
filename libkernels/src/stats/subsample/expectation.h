/* The mean of g(x), with its t interval. */
#ifndef LK_SUBSAMPLE_EXPECTATION_H
#define LK_SUBSAMPLE_EXPECTATION_H

#include "driver/call.h"

#include <libkernels/subsample.h>

/* Check the call and compute, under checked options. Its y, if it has one, is g(x): for each
 * sample, or for the rows of all samples end to end. */
lk_status lk_reduce_expectations(const lk_expectation_options *options, lk_call *call);

#endif

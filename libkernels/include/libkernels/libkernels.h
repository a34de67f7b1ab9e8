/** All of libkernels. base.h has the rules that hold throughout. */
#ifndef LIBKERNELS_LIBKERNELS_H
#define LIBKERNELS_LIBKERNELS_H

#include "arrays.h"
#include "arrow.h"
#include "base.h"
#include "ewm.h"
#include "moments.h"
#include "order.h"
#include "plan.h"
#include "robust.h"
#include "rolling.h"
#include "states.h"
#include "stream.h"
#include "subsample.h"
#include "survival.h"
#include "units.h"
#include "variables.h"
#include "window.h"

#endif

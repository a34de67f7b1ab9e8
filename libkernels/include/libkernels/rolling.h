/** Another name for moments.h, which has the rolling moments too. */
#ifndef LIBKERNELS_ROLLING_H
#define LIBKERNELS_ROLLING_H

#include "moments.h"

#endif

/* Drawing from the hypergeometric distribution. */
#ifndef LK_SURVIVAL_HYPERGEOMETRIC_H
#define LK_SURVIVAL_HYPERGEOMETRIC_H

#include "core/random.h"

/* The number of marked items among `drawn` that are taken without replacement from `total`, of
 * which `marked` are marked. All are whole numbers. The expected time is constant. */
double lk_draw_hypergeometric(lk_random *random, double total, double marked, double drawn);

#endif

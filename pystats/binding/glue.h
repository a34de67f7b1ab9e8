/* What the Python package needs in C beyond libkernels. */
#ifndef PYSTATS_GLUE_H
#define PYSTATS_GLUE_H

#include <libkernels/libkernels.h>

/* lk_plan_run on one array of doubles, which saves filling its structs from Python. */
lk_status pystats_run_plain(const lk_plan *plan, const double *x, int64_t n, double *out,
                            lk_error *error);

/* Have long calls on the thread `main_thread` run `check`. Other threads get no signals, and must
 * not wait for the interpreter. */
void pystats_watch_signals(int (*check)(void), unsigned long main_thread);

/* A zeroed struct for a capsule to own, and the destructors of such capsules. */
void *pystats_allocate(size_t size);
void pystats_destroy_schema(void *capsule);
void pystats_destroy_array(void *capsule);

#endif

/* Sums of distances in a set of ranks, kept in a tree so that a change costs O(log ranks).
 *
 * Every sum is of gaps between sorted values, and a change computes its path anew. So nothing
 * cancels, and a value that has left leaves no trace. */
#ifndef LK_ROBUST_WINDOWS_SEGMENT_TREE_H
#define LK_ROBUST_WINDOWS_SEGMENT_TREE_H

#include "core/common.h"

/* The members within a range of ranks. */
typedef struct lk_span_sums {
    double count;
    double least;
    double greatest;
    double above_least; /* The sum of each member's distance from `least`, */
    double below_greatest;
    double pairs; /* and from each greater member. */
} lk_span_sums;

typedef struct lk_spans {
    const uint64_t *words; /* A bit for each rank. */
    const double *sorted;
    int64_t leaves;
    lk_span_sums *nodes; /* The root is 1, and the children of i are 2 i and 2 i + 1. */
} lk_spans;

/* The doubles that the tree of that many ranks needs. */
int64_t lk_spans_cells(int64_t ranks);

lk_spans lk_empty_spans(const uint64_t *words, const double *sorted, int64_t ranks, double *cells);

/* Follow a change to the bit of `rank`. */
void lk_spans_update(const lk_spans *spans, int64_t rank);

/* Ask for the memory that an update of `rank` will soon need. */
void lk_spans_expect(const lk_spans *spans, int64_t rank);

/* The sum of the members' distances from a finite center. */
double lk_spans_distance(const lk_spans *spans, double center);

static inline lk_span_sums lk_spans_whole(const lk_spans *spans) { return spans->nodes[1]; }

#endif

/* Sums of distances in a set of ranks, kept in a tree so that a change costs O(log ranks).
 *
 * Every sum is of gaps between sorted values, and a change computes its path anew. So nothing
 * cancels, and a value that has left leaves no trace. */
#ifndef LK_ROBUST_WINDOWS_SEGMENT_TREE_H
#define LK_ROBUST_WINDOWS_SEGMENT_TREE_H

#include "core/common.h"

/* The members within a range of ranks. */
typedef struct lk_segment_sums {
    double count;
    double least;
    double greatest;
    double above_least; /* The sum of each member's distance from `least`, */
    double below_greatest;
    double pairs; /* and from each greater member. */
} lk_segment_sums;

typedef struct lk_segment_tree {
    const uint64_t *words; /* A bit for each rank. */
    const double *sorted;
    int64_t leaves;
    lk_segment_sums *nodes; /* The root is 1, and the children of i are 2 i and 2 i + 1. */
} lk_segment_tree;

/* The doubles that the tree of that many ranks needs. */
int64_t lk_segment_tree_size(int64_t ranks);

lk_segment_tree lk_empty_segment_tree(const uint64_t *words, const double *sorted, int64_t ranks,
                                      double *cells);

/* Follow a change to the bit of `rank`. */
void lk_segment_tree_update(const lk_segment_tree *tree, int64_t rank);

/* Ask for the memory that an update of `rank` will soon need. */
void lk_segment_tree_prefetch(const lk_segment_tree *tree, int64_t rank);

/* The sum of the members' distances from a finite center. */
double lk_segment_tree_distance(const lk_segment_tree *tree, double center);

static inline lk_segment_sums lk_segment_tree_root(const lk_segment_tree *tree) {
    return tree->nodes[1];
}

#endif

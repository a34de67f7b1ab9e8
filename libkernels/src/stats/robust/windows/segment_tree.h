/* A segment tree over a set of ranks, which keeps the sums of distances that the ADM and Gini's
 * mean difference need. Adding or removing a member costs O(log ranks).
 *
 * Every sum is made of gaps between sorted values, and an update recomputes the nodes on its path
 * from their children. So nothing cancels, and a value that has left the window leaves no rounding
 * error behind. */
#ifndef LK_ROBUST_WINDOWS_SEGMENT_TREE_H
#define LK_ROBUST_WINDOWS_SEGMENT_TREE_H

#include "core/common.h"

/* A node: a summary of the members within a range of ranks. */
typedef struct lk_segment_sums {
    double count;
    double least;
    double greatest;
    double above_least; /* The sum of the members' distances from `least`. */
    double below_greatest;
    double pairs; /* The sum of the distances over all pairs of members. */
} lk_segment_sums;

typedef struct lk_segment_tree {
    const uint64_t *words; /* A bit for each rank. */
    const double *sorted;
    double unit; /* A power of two by which the nodes' values and sums are multiplied. */
    int64_t leaves;
    lk_segment_sums *nodes; /* The root is 1, and the children of i are 2 i and 2 i + 1. */
} lk_segment_tree;

/* The size, in doubles, of a tree over that many ranks. */
int64_t lk_segment_tree_size(int64_t ranks);

lk_segment_tree lk_empty_segment_tree(const uint64_t *words, const double *sorted, int64_t ranks,
                                      double *cells);

/* Update the tree after the bit of `rank` has been set or cleared. */
void lk_segment_tree_update(const lk_segment_tree *tree, int64_t rank);

/* Prefetch the memory that an update of `rank` will soon need. */
void lk_segment_tree_prefetch(const lk_segment_tree *tree, int64_t rank);

/* The sum of the members' distances from a finite center, times `unit`. */
double lk_segment_tree_distance(const lk_segment_tree *tree, double center);

static inline lk_segment_sums lk_segment_tree_root(const lk_segment_tree *tree) {
    return tree->nodes[1];
}

#endif

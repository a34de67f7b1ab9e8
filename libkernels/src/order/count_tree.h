/* A multiset of the integers 0 to n that says how many members are less than a given one.
 *
 * It does the job of a Fenwick tree with a fan-out of 8. A node holds, for each child, the count
 * of all earlier children. So a query reads one number on each level and an update adds one cache
 * line to each level, in O(log n) and without a branch. */
#ifndef LK_ORDER_COUNT_TREE_H
#define LK_ORDER_COUNT_TREE_H

#include "simd/vec.h"

enum { LK_FANOUT_BITS = 3, LK_FANOUT = 1 << LK_FANOUT_BITS };

typedef struct lk_count_tree {
    double *levels[64 / LK_FANOUT_BITS]; /* From the leaves up. */
    int height;
} lk_count_tree;

/* Enough doubles for a tree of the integers 0 to n. */
LK_INLINE int64_t lk_count_tree_size(int64_t n) {
    return n + n / (LK_FANOUT - 1) + LK_FANOUT * (64 / LK_FANOUT_BITS + 1);
}

LK_INLINE void lk_count_tree_init(lk_count_tree *tree, double *memory, int64_t n) {
    tree->height = 0;
    do {
        n >>= LK_FANOUT_BITS;
        const int64_t size = (n + 1) * LK_FANOUT;
        tree->levels[tree->height++] = memset(memory, 0, (size_t)size * sizeof *memory);
        memory += size;
    } while (n > 0);
}

/* Insert `member`, or remove it. */
LK_INLINE void lk_count_tree_update(const lk_count_tree *tree, int64_t member, bool insert) {
    static const double STEP[2 * LK_FANOUT] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
    for (int level = 0; level < tree->height; level++, member >>= LK_FANOUT_BITS) {
        const int64_t child = member & (LK_FANOUT - 1);
        double *node = tree->levels[level] + (member - child);
        LK_UNROLL
        for (int i = 0; i < LK_FANOUT; i += LK_LANES) {
            const lk_vec later = lk_vec_load(STEP + (LK_FANOUT - 1 - child) + i);
            const lk_vec counts = lk_vec_load(node + i);
            lk_vec_store(node + i, insert ? lk_vec_add(counts, later) : lk_vec_sub(counts, later));
        }
    }
}

/* Prefetch the lowest nodes above `member`, if the tree is too large to stay in the cache. */
LK_INLINE void lk_count_tree_prefetch(const lk_count_tree *tree, int64_t member) {
    for (int level = 0; level < tree->height - 5; level++, member >>= LK_FANOUT_BITS) {
        LK_PREFETCH(tree->levels[level] + member);
    }
}

LK_INLINE double lk_count_tree_below(const lk_count_tree *tree, int64_t limit) {
    double count = 0;
    for (int level = 0; level < tree->height; level++, limit >>= LK_FANOUT_BITS) {
        count += tree->levels[level][limit];
    }
    return count;
}

#endif

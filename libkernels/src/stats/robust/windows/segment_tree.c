#include "stats/robust/windows/segment_tree.h"

enum { LEAF = 16, CACHED_NODES = 2048, CELLS_PER_NODE = sizeof(lk_segment_sums) / sizeof(double) };

static int64_t leaves_for(int64_t ranks) {
    int64_t leaves = 1;
    while (leaves * LEAF < ranks) {
        leaves *= 2;
    }
    return leaves;
}

int64_t lk_segment_tree_size(int64_t ranks) { return 2 * leaves_for(ranks) * CELLS_PER_NODE; }

/* A value near the largest double would overflow the sums, and every window that holds it would
 * then be summed anew in O(window) time. Scaling prevents that, and changes no bit of any result
 * unless there are also values near the smallest double. */
static double unit_for(const double *sorted, int64_t count) {
    if (count == 0 || (fabs(sorted[0]) <= 0x1p890 && fabs(sorted[count - 1]) <= 0x1p890)) {
        return 1;
    }
    for (int64_t i = 0; i < count; i++) {
        if (sorted[i] != 0 && fabs(sorted[i]) < 0x1p-780) {
            return 1;
        }
    }
    return 0x1p-128;
}

lk_segment_tree lk_empty_segment_tree(const uint64_t *words, const double *sorted, int64_t ranks,
                                      double *cells) {
    memset(cells, 0, (size_t)lk_segment_tree_size(ranks) * sizeof *cells);
    return (lk_segment_tree){words, sorted, unit_for(sorted, ranks), leaves_for(ranks),
                             (lk_segment_sums *)cells};
}

static uint64_t members_of(const lk_segment_tree *tree, int64_t leaf) {
    const int64_t first = leaf * LEAF;
    return tree->words[first >> 6] >> (first & 63) & ((UINT64_C(1) << LEAF) - 1);
}

LK_INLINE lk_segment_sums merged(lk_segment_sums low, lk_segment_sums high) {
    if (low.count == 0 || high.count == 0) {
        return low.count == 0 ? high : low;
    }
    const double gap = lk_positive_diff(low.greatest, high.least);
    const double across =
        high.count * (low.below_greatest + low.count * gap) + low.count * high.above_least;
    return (lk_segment_sums){low.count + high.count,
                             low.least,
                             high.greatest,
                             low.above_least + high.above_least +
                                 high.count * lk_positive_diff(low.least, high.least),
                             low.below_greatest + high.below_greatest +
                                 low.count * lk_positive_diff(low.greatest, high.greatest),
                             low.pairs + high.pairs + across};
}

void lk_segment_tree_prefetch(const lk_segment_tree *tree, int64_t rank) {
    if (tree->leaves <= CACHED_NODES) {
        return;
    }
    const int64_t leaf = rank / LEAF;
    LK_PREFETCH(tree->words + (rank >> 6));
    for (int offset = 0; offset < LEAF; offset += 8) {
        LK_PREFETCH(tree->sorted + leaf * LEAF + offset);
    }
    for (int64_t node = tree->leaves + leaf; node > CACHED_NODES; node /= 2) {
        const lk_segment_sums *pair = tree->nodes + node / 2 * 2;
        LK_PREFETCH(pair);
        LK_PREFETCH(&pair[1].pairs);
    }
}

void lk_segment_tree_update(const lk_segment_tree *tree, int64_t rank) {
    const int64_t leaf = rank / LEAF;
    lk_segment_sums sums = {0};
    for (uint64_t members = members_of(tree, leaf); members != 0; members &= members - 1) {
        const double value = tree->unit * tree->sorted[leaf * LEAF + lk_trailing_zeros(members)];
        sums = merged(sums, (lk_segment_sums){1, value, value});
    }
    lk_segment_sums *nodes = tree->nodes;
    nodes[tree->leaves + leaf] = sums;
    for (int64_t node = (tree->leaves + leaf) / 2; node > 0; node /= 2) {
        nodes[node] = merged(nodes[2 * node], nodes[2 * node + 1]);
    }
}

/* Descend from the root towards the center. At each level, the child that is not entered lies
 * entirely on one side of the center, or is empty, so its node gives its sum. */
double lk_segment_tree_distance(const lk_segment_tree *tree, double center) {
    center *= tree->unit;
    double sum = 0;
    int64_t node = 1;
    while (node < tree->leaves) {
        const lk_segment_sums *low = &tree->nodes[2 * node];
        const lk_segment_sums *high = low + 1;
        if (high->count > 0 && high->least < center) {
            sum += low->below_greatest + low->count * lk_positive_diff(low->greatest, center);
            node = 2 * node + 1;
        } else {
            sum += high->above_least + high->count * lk_positive_diff(center, high->least);
            node = 2 * node;
        }
    }
    const int64_t leaf = node - tree->leaves;
    for (uint64_t members = members_of(tree, leaf); members != 0; members &= members - 1) {
        sum += fabs(tree->unit * tree->sorted[leaf * LEAF + lk_trailing_zeros(members)] - center);
    }
    return sum;
}

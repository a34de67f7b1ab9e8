#include "stats/robust/windows/segment_tree.h"

enum { LEAF = 16, CACHED_NODES = 2048, CELLS_PER_NODE = sizeof(lk_span_sums) / sizeof(double) };

static int64_t leaves_for(int64_t ranks) {
    int64_t leaves = 1;
    while (leaves * LEAF < ranks) {
        leaves *= 2;
    }
    return leaves;
}

int64_t lk_spans_cells(int64_t ranks) { return 2 * leaves_for(ranks) * CELLS_PER_NODE; }

lk_spans lk_empty_spans(const uint64_t *words, const double *sorted, int64_t ranks, double *cells) {
    memset(cells, 0, (size_t)lk_spans_cells(ranks) * sizeof *cells);
    return (lk_spans){words, sorted, leaves_for(ranks), (lk_span_sums *)cells};
}

static uint64_t members_of(const lk_spans *spans, int64_t leaf) {
    const int64_t first = leaf * LEAF;
    return spans->words[first >> 6] >> (first & 63) & ((UINT64_C(1) << LEAF) - 1);
}

LK_INLINE lk_span_sums joined(lk_span_sums low, lk_span_sums high) {
    if (low.count == 0 || high.count == 0) {
        return low.count == 0 ? high : low;
    }
    const double gap = lk_positive_diff(low.greatest, high.least);
    const double across =
        high.count * (low.below_greatest + low.count * gap) + low.count * high.above_least;
    return (lk_span_sums){low.count + high.count,
                          low.least,
                          high.greatest,
                          low.above_least + high.above_least +
                              high.count * lk_positive_diff(low.least, high.least),
                          low.below_greatest + high.below_greatest +
                              low.count * lk_positive_diff(low.greatest, high.greatest),
                          low.pairs + high.pairs + across};
}

void lk_spans_expect(const lk_spans *spans, int64_t rank) {
    if (spans->leaves <= CACHED_NODES) {
        return;
    }
    const int64_t leaf = rank / LEAF;
    LK_PREFETCH(spans->words + (rank >> 6));
    for (int offset = 0; offset < LEAF; offset += 8) {
        LK_PREFETCH(spans->sorted + leaf * LEAF + offset);
    }
    for (int64_t node = spans->leaves + leaf; node > CACHED_NODES; node /= 2) {
        const lk_span_sums *pair = spans->nodes + node / 2 * 2;
        LK_PREFETCH(pair);
        LK_PREFETCH(&pair[1].pairs);
    }
}

void lk_spans_update(const lk_spans *spans, int64_t rank) {
    const int64_t leaf = rank / LEAF;
    lk_span_sums sums = {0};
    for (uint64_t members = members_of(spans, leaf); members != 0; members &= members - 1) {
        const double value = spans->sorted[leaf * LEAF + lk_trailing_zeros(members)];
        sums = joined(sums, (lk_span_sums){1, value, value});
    }
    lk_span_sums *nodes = spans->nodes;
    nodes[spans->leaves + leaf] = sums;
    for (int64_t node = (spans->leaves + leaf) / 2; node > 0; node /= 2) {
        nodes[node] = joined(nodes[2 * node], nodes[2 * node + 1]);
    }
}

/* Down the path of the center. Each branch that it passes lies wholly to one side, or is empty. */
double lk_spans_distance(const lk_spans *spans, double center) {
    double sum = 0;
    int64_t node = 1;
    while (node < spans->leaves) {
        const lk_span_sums *low = &spans->nodes[2 * node];
        const lk_span_sums *high = low + 1;
        if (high->count > 0 && high->least < center) {
            sum += low->below_greatest + low->count * lk_positive_diff(low->greatest, center);
            node = 2 * node + 1;
        } else {
            sum += high->above_least + high->count * lk_positive_diff(center, high->least);
            node = 2 * node;
        }
    }
    const int64_t leaf = node - spans->leaves;
    for (uint64_t members = members_of(spans, leaf); members != 0; members &= members - 1) {
        sum += fabs(spans->sorted[leaf * LEAF + lk_trailing_zeros(members)] - center);
    }
    return sum;
}

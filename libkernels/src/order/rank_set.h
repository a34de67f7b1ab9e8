/* A bitset of ranks with a select operation: it finds its k-th member by walking from a cursor that
 * an earlier search left nearby. Insertion and removal cost O(1). */
#ifndef LK_ORDER_RANK_SET_H
#define LK_ORDER_RANK_SET_H

#include "simd/bits.h"

/* Groups of words keep counts, so that a cursor crosses any gap in O(sqrt(ranks / 64)). */
typedef struct lk_rank_set {
    uint64_t *words;
    int64_t *groups;
    int group_bits; /* A group has 2^group_bits words. */
    bool fast_pdep;
} lk_rank_set;

typedef struct lk_cursor {
    int64_t word;
    int64_t below; /* Members in the words before it. */
} lk_cursor;

/* The memory that a set of `ranks` possible members needs, in units of 8 bytes. */
LK_INLINE int64_t lk_rank_set_cells(int64_t ranks) { return 2 * (ranks / 64 + 1); }

LK_INLINE lk_rank_set lk_empty_rank_set(void *cells, int64_t ranks) {
    const int64_t words = lk_rank_set_cells(ranks) / 2;
    memset(cells, 0, (size_t)(2 * words) * sizeof(uint64_t));
    lk_rank_set set = {cells, (int64_t *)cells + words, 2, lk_has_fast_pdep()};
    while (words >> 2 * set.group_bits > 1) {
        set.group_bits++;
    }
    return set;
}

/* Add a rank if `change` is 1, take it out if -1 or do nothing if 0; and keep the cursors right. */
LK_INLINE void lk_rank_set_change(lk_rank_set set, int64_t rank, int64_t change, lk_cursor *cursors,
                                  int count) {
    const int64_t word = rank >> 6;
    set.words[word] += (uint64_t)change << (rank & 63);
    set.groups[word >> set.group_bits] += change;
    LK_UNROLL
    for (int i = 0; i < count; i++) {
        cursors[i].below += change & -(int64_t)(word < cursors[i].word);
    }
}

/* Member k, counted from 0, which must exist. */
LK_INLINE int64_t lk_rank_set_find(lk_rank_set set, lk_cursor *cursor, int64_t k) {
    const int64_t group = INT64_C(1) << set.group_bits;
    lk_cursor at = *cursor;
    while (k < at.below) {
        const bool skips_group = (at.word & (group - 1)) == 0 &&
                                 k < at.below - set.groups[(at.word >> set.group_bits) - 1];
        at.word -= skips_group ? group : 1;
        at.below -=
            skips_group ? set.groups[at.word >> set.group_bits] : lk_popcount(set.words[at.word]);
    }
    while (k >= at.below + lk_popcount(set.words[at.word])) {
        const int64_t in_group = set.groups[at.word >> set.group_bits];
        const bool skips_group = (at.word & (group - 1)) == 0 && k >= at.below + in_group;
        at.below += skips_group ? in_group : lk_popcount(set.words[at.word]);
        at.word += skips_group ? group : 1;
    }
    *cursor = at;
    return at.word * 64 +
           lk_select_bit(set.words[at.word], (uint64_t)(k - at.below), set.fast_pdep);
}

#endif

/* The distinct texts of a column, numbered as they appear. */
#ifndef LK_ARROW_DICTIONARY_H
#define LK_ARROW_DICTIONARY_H

#include "arrow/binary.h"

/* Start it as {0}. */
typedef struct lk_dictionary {
    int64_t count;
    int64_t *ends;  /* Of each text in `bytes`. */
    int64_t *slots; /* A hash table of numbers from 1, with open addressing; 0 is free. */
    int64_t size;   /* Of `slots`, a power of two. `ends` has room for half as many. */
    uint8_t *bytes;
    int64_t capacity; /* Of `bytes`. */
} lk_dictionary;

/* The number of a text, which is added if it is new. -1 if memory ran out. */
int64_t lk_dictionary_number(lk_dictionary *dictionary, lk_bytes text);

/* The texts in one block for lk_free, laid out as the `names` of an lk_arrow_column; NULL if memory
 * ran out. They are `sorted` by code point or in order of number, and `places` takes the place of
 * each number. */
const char **lk_dictionary_names(const lk_dictionary *dictionary, bool sorted, int64_t *places);

void lk_dictionary_free(lk_dictionary *dictionary);

#endif

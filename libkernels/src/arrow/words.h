/* The table's lists: words between spaces, each of which may end in a mark (? or !). */
#ifndef LK_ARROW_WORDS_H
#define LK_ARROW_WORDS_H

#include "core/common.h"

typedef struct lk_word {
    char text[32];
    char mark; /* Or 0. */
} lk_word;

/* Take the next word from a list, which may be NULL. False after the last. */
bool lk_word_next(const char **list, lk_word *word);

/* The place of `text` in the list, or -1. */
int lk_word_index(const char *list, const char *text);

/* For messages: "a, b or c", each between two `quote`s. */
typedef struct lk_prose {
    char text[300];
} lk_prose;
lk_prose lk_words_in_prose(const char *list, const char *quote);

#endif

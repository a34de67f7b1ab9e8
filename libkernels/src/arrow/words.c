#include "arrow/words.h"

#include <stdio.h>

bool lk_word_next(const char **list, lk_word *word) {
    if (*list == NULL) {
        return false;
    }
    const char *start = *list + strspn(*list, " ");
    const size_t length = strcspn(start, " ?!");
    *word = (lk_word){.mark = (char)(start[length] == ' ' ? '\0' : start[length])};
    memcpy(word->text, start, length < sizeof word->text ? length : sizeof word->text - 1);
    *list = start + length + (word->mark != '\0');
    return length > 0;
}

int lk_word_index(const char *list, const char *text) {
    lk_word word;
    for (int index = 0; lk_word_next(&list, &word); index++) {
        if (strcmp(word.text, text) == 0) {
            return index;
        }
    }
    return -1;
}

lk_prose lk_words_in_prose(const char *list, const char *quote) {
    lk_prose prose = {""};
    lk_word word;
    while (lk_word_next(&list, &word)) {
        const size_t used = strlen(prose.text);
        const bool last = list[strspn(list, " ")] == '\0';
        (void)snprintf(prose.text + used, sizeof prose.text - used, "%s%s%s%s",
                       used == 0 ? ""
                       : last    ? " or "
                                 : ", ",
                       quote, word.text, quote);
    }
    return prose;
}

#include "arrow/dictionary.h"

#include "core/bytes.h"
#include "core/memory.h"
#include "core/random.h"

#include <stdlib.h>

static lk_bytes text_of(const lk_dictionary *dictionary, int64_t number) {
    const int64_t start = number == 0 ? 0 : dictionary->ends[number - 1];
    return (lk_bytes){dictionary->bytes + start, dictionary->ends[number] - start};
}

static int compare_texts(lk_bytes a, lk_bytes b) {
    const int64_t shared = lk_min(a.size, b.size);
    const int order = shared == 0 ? 0 : memcmp(a.data, b.data, (size_t)shared);
    return order != 0 ? order : (a.size > b.size) - (a.size < b.size);
}

/* The slot that holds the text, or the free one in which it belongs. */
static int64_t *slot_for(const lk_dictionary *dictionary, lk_bytes text) {
    uint64_t hash = (uint64_t)text.size;
    for (int64_t i = 0; i < text.size; i += 8) {
        lk_random mixer = {hash ^ lk_get_bytes(text.data + i, (int)lk_min(text.size - i, 8))};
        hash = lk_random_next(&mixer);
    }
    for (;; hash++) {
        int64_t *slot = &dictionary->slots[hash & (uint64_t)(dictionary->size - 1)];
        if (*slot == 0 || compare_texts(text_of(dictionary, *slot - 1), text) == 0) {
            return slot;
        }
    }
}

static bool grow_slots(lk_dictionary *dictionary) {
    const int64_t size = lk_max(4 * dictionary->size, 16);
    int64_t *slots = lk_alloc_zeroed(size, sizeof *slots);
    int64_t *ends =
        slots ? lk_grow(dictionary->ends, dictionary->count, size / 2, sizeof *ends) : NULL;
    if (ends == NULL) {
        lk_free(slots);
        return false;
    }
    lk_free(dictionary->slots);
    dictionary->slots = slots;
    dictionary->ends = ends;
    dictionary->size = size;
    for (int64_t number = 0; number < dictionary->count; number++) {
        *slot_for(dictionary, text_of(dictionary, number)) = number + 1;
    }
    return true;
}

int64_t lk_dictionary_number(lk_dictionary *dictionary, lk_bytes text) {
    if (2 * dictionary->count == dictionary->size && !grow_slots(dictionary)) {
        return -1;
    }
    int64_t *slot = slot_for(dictionary, text);
    if (*slot != 0) {
        return *slot - 1;
    }
    const int64_t used = dictionary->count == 0 ? 0 : dictionary->ends[dictionary->count - 1];
    if (used + text.size >= dictionary->capacity) {
        const int64_t capacity = 2 * (used + text.size) + 64;
        uint8_t *bytes = lk_grow(dictionary->bytes, used, capacity, 1);
        if (bytes == NULL) {
            return -1;
        }
        dictionary->bytes = bytes;
        dictionary->capacity = capacity;
    }
    if (text.size > 0) {
        memcpy(dictionary->bytes + used, text.data, (size_t)text.size);
    }
    dictionary->ends[dictionary->count] = used + text.size;
    *slot = ++dictionary->count;
    return *slot - 1;
}

typedef struct entry {
    lk_bytes text;
    int64_t number;
} entry;

static int compare_entries(const void *a, const void *b) {
    return compare_texts(((const entry *)a)->text, ((const entry *)b)->text);
}

const char **lk_dictionary_names(const lk_dictionary *dictionary, bool sorted, int64_t *places) {
    const int64_t count = dictionary->count;
    const int64_t bytes = count == 0 ? 0 : dictionary->ends[count - 1] + count;
    entry *entries = lk_alloc(count, sizeof *entries);
    const char **names =
        entries ? (const char **)lk_alloc((count + 1) * (int64_t)sizeof *names + bytes, 1) : NULL;
    if (names != NULL) {
        for (int64_t number = 0; number < count; number++) {
            entries[number] = (entry){text_of(dictionary, number), number};
        }
        qsort(entries, sorted ? (size_t)count : 0, sizeof *entries, compare_entries);
        char *next = (char *)(names + count + 1);
        for (int64_t place = 0; place < count; place++) {
            const lk_bytes text = entries[place].text;
            places[entries[place].number] = place;
            names[place] = memcpy(next, text.data, (size_t)text.size);
            next += text.size;
            *next++ = '\0';
        }
        names[count] = next;
    }
    lk_free(entries);
    return names;
}

void lk_dictionary_free(lk_dictionary *dictionary) {
    lk_free(dictionary->ends);
    lk_free(dictionary->slots);
    lk_free(dictionary->bytes);
}

#include "arrow/binary.h"

#include "arrow/export.h"
#include "core/error.h"

/* A view is the size, then the bytes if they fit, or else a prefix, a buffer and an offset. */
static bool view_at(const struct ArrowArray *array, int64_t position, lk_bytes *out) {
    enum { VIEW_SIZE = 16, MOST_INLINE = 12 };
    const uint8_t *view = (const uint8_t *)array->buffers[1] + position * VIEW_SIZE;
    int32_t words[4];
    memcpy(words, view, sizeof words);
    *out = (lk_bytes){view + 4, words[0]};
    if (words[0] <= MOST_INLINE) {
        return words[0] >= 0;
    }
    if (words[2] < 0 || words[2] >= array->n_buffers - 3 || words[3] < 0) {
        return false;
    }
    out->data = (const uint8_t *)array->buffers[2 + words[2]] + words[3];
    return true;
}

bool lk_bytes_at(const char *format, const struct ArrowArray *array, int64_t position,
                 lk_bytes *out) {
    if (array->n_buffers < 3 || array->buffers[1] == NULL) {
        return false;
    }
    if (format[0] == 'v') {
        return view_at(array, position, out);
    }
    const bool large = format[0] == 'Z' || format[0] == 'U';
    int64_t ends[2];
    for (int i = 0; i < 2; i++) {
        ends[i] = large ? ((const int64_t *)array->buffers[1])[position + i]
                        : ((const int32_t *)array->buffers[1])[position + i];
    }
    const uint8_t *data = array->buffers[2];
    const bool sound = ends[0] >= 0 && ends[1] >= ends[0] && (data != NULL || ends[1] == ends[0]);
    *out = (lk_bytes){sound && data != NULL ? data + ends[0] : NULL, sound ? ends[1] - ends[0] : 0};
    return sound;
}

lk_status lk_binary_new(struct ArrowArray *array, int64_t length, int64_t capacity,
                        lk_error *error) {
    LK_TRY(lk_array_new(array, length, 3, 0, error));
    uint8_t *validity = lk_array_buffer(array, 0, length / 8 + 1, 1);
    int64_t *offsets = lk_array_buffer(array, 1, length + 1, sizeof *offsets);
    if (validity == NULL || offsets == NULL || lk_array_buffer(array, 2, capacity, 1) == NULL) {
        return LK_NO_MEMORY(error);
    }
    memset(validity, 0, (size_t)length / 8 + 1);
    offsets[0] = 0;
    array->null_count = length;
    return LK_OK;
}

void lk_binary_copy(struct ArrowArray *array, int64_t row, lk_bytes value) {
    int64_t *offsets = (int64_t *)array->buffers[1];
    offsets[row + 1] = offsets[row] + value.size;
    if (value.data != NULL) {
        ((uint8_t *)array->buffers[0])[row >> 3] |= (uint8_t)(1U << (row & 7));
        array->null_count--;
        memcpy((uint8_t *)array->buffers[2] + offsets[row], value.data, (size_t)value.size);
    }
}

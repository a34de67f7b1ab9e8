/* Checkpoints of streams. The checksum is put right, so that the rest of the reader is met. One
 * that opens takes rows, and can be saved and opened again. */
#include "core/bytes.h"
#include "fuzz.h"

enum { ROWS = 40, MOST_FIELDS = 128 };

/* Try each set of inputs, since only one is the stream's. */
static void update(lk_stream *stream, int64_t rows) {
    static double out[ROWS * MOST_FIELDS];
    static double values[ROWS];
    static int64_t times[ROWS];
    static const int64_t groups[ROWS] = {0, 1, 0};
    for (int row = 0; row < ROWS; row++) {
        values[row] = row % 7;
        times[row] = 1000 * rows + row;
    }
    const lk_column numbers = {.values = values, .length = rows};
    const lk_argument others[] = {{"y", numbers},
                                  {"weights", numbers},
                                  {"group", {groups, rows, .type = LK_INT64}},
                                  {"by", {times, rows, .type = LK_INT64}},
                                  {"by", {times, rows, .tick = 1000, .type = LK_DATETIME}}};
    for (int chosen = 0; chosen < 24; chosen++) {
        lk_argument arguments[LK_COUNT(others) + 1] = {{"x", numbers}};
        int count = 1;
        for (int i = 0; i < LK_COUNT(others); i++) {
            if (chosen >> i & 1) {
                arguments[count++] = others[i];
            }
        }
        (void)lk_stream_update(stream, arguments, count, out, NULL);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *bytes = (uint8_t *)text_of(data, size);
    const int64_t end = (int64_t)size - 4;
    if (end >= 0) {
        lk_put_bytes(bytes + end, lk_checksum(bytes, end), 4);
    }
    lk_stream *stream = NULL;
    lk_stream *twin = NULL;
    lk_bytes note;
    if (lk_stream_load(bytes, (int64_t)size, &stream, &note, NULL) == LK_OK) {
        update(stream, 1);
        update(stream, 1); /* Only a second tick takes the short way. */
        update(stream, ROWS);
        const int64_t needed = lk_stream_save(stream, note, NULL, 0);
        uint8_t *saved = malloc((size_t)needed);
        require(saved != NULL && lk_stream_save(stream, note, saved, needed) == needed);
        require(lk_stream_load(saved, needed, &twin, NULL, NULL) == LK_OK);
        free(saved);
    }
    lk_stream_free(stream);
    lk_stream_free(twin);
    free(bytes);
    return 0;
}

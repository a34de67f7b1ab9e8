/* The stored format of streams. docs/streams.md describes it. */
#include "core/bytes.h"
#include "core/error.h"
#include "driver/matrix/matrix.h"
#include "driver/scan.h"
#include "driver/times.h"
#include "registry/stream.h"

static const char MAGIC[4] = {'L', 'K', 'S', 'T'};

enum {
    VERSION = 1,
    CHECKSUM_SIZE = 4,
    /* The flags after those for the planes. */
    GROUPED = 1 << LK_PLANES,
    MATRIX = 2 * GROUPED
};

/* It only counts while `bytes` is NULL. */
typedef struct writer {
    uint8_t *bytes;
    int64_t size;
} writer;

static void write_number(writer *to, int64_t value, int size) {
    if (to->bytes != NULL) {
        lk_put_bytes(to->bytes + to->size, (uint64_t)value, size);
    }
    to->size += size;
}

static void write_text(writer *to, const void *text, int64_t size) {
    write_number(to, size, 8);
    if (to->bytes != NULL && size > 0) {
        memcpy(to->bytes + to->size, text, (size_t)size);
    }
    to->size += size;
}

static void write_cells(writer *to, const void *cells, int64_t count) {
    for (int64_t i = 0; to->bytes != NULL && i < count; i++) {
        uint64_t bits;
        memcpy(&bits, (const char *)cells + 8 * i, sizeof bits);
        lk_put_bytes(to->bytes + to->size + 8 * i, bits, 8);
    }
    to->size += 8 * count;
}

static bool has_rows(const lk_history *history) { return history != NULL && history->held > 0; }

static void write_history(writer *to, const lk_layout *layout, const lk_history *history) {
    write_number(to, has_rows(history) ? history->held : 0, 8);
    if (has_rows(history)) {
        write_number(to, history->split, 8);
        write_number(to, history->joined, 8);
        write_cells(to, history->state, layout->carried);
        for (int plane = 0; plane < LK_PLANE_STARTS; plane++) {
            for (int64_t j = 0; j < lk_columns_in(layout, plane); j++) {
                write_cells(to, history->planes[plane] + j * history->capacity, history->held);
            }
        }
    }
}

static void write_stream(writer *to, const lk_stream *stream, lk_bytes note) {
    static const lk_feed EMPTY = {0};
    const lk_feed *feed = stream->feed.started ? &stream->feed : &EMPTY;
    const lk_layout *layout = &feed->layout;
    int flags = (feed->grouped ? GROUPED : 0) | (layout->width > 0 ? MATRIX : 0);
    for (int plane = 0; plane < LK_PLANES; plane++) {
        flags |= layout->has[plane] << plane;
    }
    write_number(to, (int64_t)lk_get_bytes((const uint8_t *)MAGIC, sizeof MAGIC), sizeof MAGIC);
    write_number(to, VERSION, 2);
    write_number(to, flags, 2);
    write_number(to, layout->carried, 4);
    write_number(to, layout->time_type, 4);
    write_number(to, layout->tick, 8);
    if (layout->width > 0) {
        write_number(to, layout->width, 4);
    }
    const char *name = stream->plan->function->name;
    write_text(to, name, (int64_t)strlen(name) + 1);
    write_text(to, stream->options, (int64_t)strlen(stream->options) + 1);
    write_text(to, note.data, note.data == NULL ? 0 : lk_max(note.size, 0));
    int64_t groups = feed->n_groups;
    while (groups > 0 && !has_rows(feed->groups[groups - 1])) {
        groups--;
    }
    write_number(to, groups, 8);
    for (int64_t group = 0; group < groups; group++) {
        write_history(to, layout, feed->groups[group]);
    }
}

int64_t lk_stream_save(lk_stream *stream, lk_bytes note, uint8_t *bytes, int64_t capacity) {
    if (stream == NULL) {
        return 0;
    }
    /* An update polls only before it changes a history, so its poll function may save. */
    const bool locked = lk_stream_lock(stream);
    writer counter = {0};
    write_stream(&counter, stream, note);
    if (bytes != NULL && counter.size + CHECKSUM_SIZE <= capacity) {
        writer to = {bytes};
        write_stream(&to, stream, note);
        write_number(&to, lk_checksum(bytes, to.size), CHECKSUM_SIZE);
    }
    if (locked) {
        lk_stream_unlock(stream);
    }
    return counter.size + CHECKSUM_SIZE;
}

/* Once it is not `sound`, it gives zeros. */
typedef struct reader {
    const uint8_t *next;
    int64_t left;
    bool sound;
} reader;

static const uint8_t *take(reader *from, int64_t size) {
    from->sound &= size <= from->left;
    if (!from->sound) {
        return NULL;
    }
    from->left -= size;
    from->next += size;
    return from->next - size;
}

/* A number from 0 to `most`. */
static int64_t read_number(reader *from, int size, int64_t most) {
    const uint8_t *bytes = take(from, size);
    const uint64_t value = bytes == NULL ? 0 : lk_get_bytes(bytes, size);
    from->sound &= value <= (uint64_t)most;
    return from->sound ? (int64_t)value : 0;
}

static lk_bytes read_bytes(reader *from) {
    const int64_t size = read_number(from, 8, from->left);
    return (lk_bytes){take(from, size), size};
}

static const char *read_text(reader *from) {
    const lk_bytes text = read_bytes(from);
    from->sound &= text.data != NULL && text.size > 0 && text.data[text.size - 1] == 0;
    return (const char *)text.data;
}

static void read_cells(reader *from, void *cells, int64_t count) {
    const uint8_t *bytes = take(from, 8 * count);
    for (int64_t i = 0; bytes != NULL && i < count; i++) {
        const uint64_t bits = lk_get_bytes(bytes + 8 * i, 8);
        memcpy((char *)cells + 8 * i, &bits, sizeof bits);
    }
}

/* Whether the times and weights are ones that an update would have taken. */
static bool has_valid_rows(const lk_history *history, const lk_layout *layout) {
    const lk_column x = lk_column_of(history->planes[LK_PLANE_X], history->held);
    const lk_column weights = lk_column_of(history->planes[LK_PLANE_WEIGHTS], history->held);
    lk_column times = lk_column_of(history->planes[LK_PLANE_TIMES], history->held);
    times.type = layout->time_type;
    lk_call call = lk_call_of(&x, NULL, weights.values == NULL ? NULL : &weights, NULL, NULL);
    return lk_call_check(&call, LK_NAN_PROPAGATE) == LK_OK &&
           (times.values == NULL || LK_DISPATCH(lk_is_sorted)(&times));
}

static lk_status read_history(reader *from, lk_feed *feed, int64_t group, lk_error *error) {
    const lk_layout *layout = &feed->layout;
    const int64_t rows = read_number(from, 8, from->left / 8 / lk_max(layout->width, 1));
    from->sound &= rows == 0 || layout->carried <= from->left / 8;
    if (rows == 0 || !from->sound) {
        return LK_OK;
    }
    lk_history *history = lk_feed_history(feed, group);
    if (history == NULL) {
        return LK_NO_MEMORY(error);
    }
    history->added = rows;
    LK_TRY(lk_history_reserve(history, layout, error));
    lk_history_commit(history, layout, 0);
    history->split = read_number(from, 8, INT32_MAX + rows);
    history->joined = read_number(from, 8, rows);
    from->sound &= layout->carried > 0 || history->split <= history->joined;
    read_cells(from, history->state, layout->carried);
    for (int plane = 0; plane < LK_PLANE_STARTS; plane++) {
        for (int64_t j = 0; j < lk_columns_in(layout, plane); j++) {
            read_cells(from, history->planes[plane] + j * history->capacity, rows);
        }
    }
    from->sound = from->sound && has_valid_rows(history, layout);
    return LK_OK;
}

static lk_feed read_form(reader *from) {
    const int64_t flags = read_number(from, 2, 2 * MATRIX - 1);
    lk_feed feed = {.started = flags != 0, .grouped = (flags & GROUPED) != 0};
    lk_layout *layout = &feed.layout;
    for (int plane = 0; plane < LK_PLANES; plane++) {
        layout->has[plane] = (flags >> plane & 1) != 0;
    }
    layout->carried = read_number(from, 4, INT32_MAX);
    layout->time_type = (int32_t)read_number(from, 4, layout->has[LK_PLANE_TIMES] ? LK_INSTANT : 0);
    layout->tick = read_number(from, 8, INT64_MAX);
    layout->width = flags & MATRIX ? read_number(from, 4, LK_WIDEST_MATRIX) : 0;
    from->sound &= (layout->width > 0) == ((flags & MATRIX) != 0);
    const bool temporal = layout->time_type >= LK_DURATION;
    from->sound &= layout->has[LK_PLANE_X] == feed.started && temporal == (layout->tick > 0);
    from->sound &=
        !layout->has[LK_PLANE_STARTS] || (layout->tick > 0 && LK_DAY % layout->tick == 0);
    return feed;
}

static lk_status refuse_damage(lk_error *error) {
    return LK_INVALID(error, "the checkpoint is cut short or altered; use an earlier one");
}

static lk_status read_groups(reader *from, lk_feed *feed, lk_error *error) {
    const int64_t groups = read_number(from, 8, feed->grouped ? LK_STREAM_GROUPS : feed->started);
    for (int64_t group = 0; group < groups && from->sound; group++) {
        LK_TRY(read_history(from, feed, group, error));
    }
    return from->sound && from->left == 0 ? LK_OK : refuse_damage(error);
}

lk_status lk_stream_load(const uint8_t *bytes, int64_t size, lk_stream **out, lk_bytes *note,
                         lk_error *error) {
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass room for the stream");
    }
    if (bytes == NULL || size < 6 + CHECKSUM_SIZE || memcmp(bytes, MAGIC, sizeof MAGIC) != 0) {
        return LK_INVALID(error, "the bytes are no checkpoint of a stream; pass what it has saved");
    }
    const int64_t end = size - CHECKSUM_SIZE;
    if (lk_get_bytes(bytes + end, CHECKSUM_SIZE) != lk_checksum(bytes, end)) {
        return refuse_damage(error);
    }
    reader from = {bytes + sizeof MAGIC, end - (int64_t)sizeof MAGIC, true};
    const int64_t version = read_number(&from, 2, INT64_MAX);
    if (version != VERSION) {
        return LK_INVALID(error,
                          "the checkpoint has version %d, but this library reads %d; upgrade it",
                          (int)version, VERSION);
    }
    const lk_feed form = read_form(&from);
    const char *name = read_text(&from);
    const char *options = read_text(&from);
    const lk_bytes found = read_bytes(&from);
    lk_stream *stream = NULL;
    LK_TRY(from.sound ? lk_stream_new(name, options, &stream, error) : refuse_damage(error));
    stream->feed = form;
    const lk_status status = read_groups(&from, &stream->feed, error);
    if (status != LK_OK) {
        lk_stream_free(stream);
        return status;
    }
    *out = stream;
    if (note != NULL) {
        *note = found;
    }
    return LK_OK;
}

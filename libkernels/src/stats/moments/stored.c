#include "stats/moments/stored.h"

#include "core/bytes.h"
#include "core/error.h"

static const uint8_t MAGIC[4] = {'L', 'K', 'M', 'S'};

enum { VERSION = 3, FIRST_HEADER_SIZE = 12, HEADER_SIZE = 20, CHECKSUM_SIZE = 4 };

/* Where version 2 has its options. Version 1 is the same without them, and is written whenever they
 * are all 0, so that older releases can read most states. Version 3 is version 2 for a pairwise
 * state. */
enum { AT_NAN_POLICY = 12, AT_SAMPLING, AT_HISTORY, AT_RESERVED, AT_SCHEMA };

lk_status lk_form_of(int64_t columns, int64_t order, lk_form *out, lk_error *error) {
    if (columns < 1 || columns > LK_MAX_COLUMNS) {
        return LK_INVALID(error, "a state cannot have %lld columns; use 1 to %d",
                          (long long)columns, LK_MAX_COLUMNS);
    }
    if (order < 1 || order > LK_MAX_ORDER) {
        return LK_INVALID(error, "order is %lld; use 1 to %d", (long long)order, LK_MAX_ORDER);
    }
    if (columns > 1 && order != 2) {
        return LK_INVALID(error, "order is %lld for several columns; use 2", (long long)order);
    }
    *out = (lk_form){(int)columns, (int)order};
    return LK_OK;
}

lk_status lk_make_pairwise(lk_form *form, lk_error *error) {
    if (form->columns < 2 || form->columns > LK_MAX_PAIRWISE_COLUMNS) {
        return LK_INVALID(error, "a pairwise state cannot have %d columns; use at most %d",
                          form->columns, LK_MAX_PAIRWISE_COLUMNS);
    }
    form->pairwise = true;
    return LK_OK;
}

static int version_for(const lk_moments *moments) {
    const bool plain = moments->nan_policy == LK_NAN_PROPAGATE && !moments->form.sampling &&
                       moments->history == LK_ACCURATE && moments->schema == 0;
    return moments->form.pairwise ? 3 : plain ? 1 : 2;
}

static int64_t header_size(int version) { return version == 1 ? FIRST_HEADER_SIZE : HEADER_SIZE; }

/* How many of a part's doubles are stored, counting the squared weights even if they are not.
 */
static int64_t doubles_of(lk_form form, lk_history history) {
    return history == LK_ACCURATE ? lk_state_size(lk_part_form(form)) : lk_part_size(form);
}

static int64_t size_of(int version, lk_form form, lk_history history) {
    return header_size(version) +
           8 * lk_part_count(form) * (doubles_of(form, history) - !form.sampling) + CHECKSUM_SIZE;
}

int64_t lk_stored_size(const lk_moments *moments) {
    return size_of(version_for(moments), moments->form, moments->history);
}

int64_t lk_largest_stored_size(lk_form form) { return size_of(VERSION, form, LK_SUBTRACTIONS); }

void lk_store(const lk_moments *moments, uint8_t *bytes) {
    const lk_form form = moments->form;
    const int version = version_for(moments);
    memcpy(bytes, MAGIC, sizeof MAGIC);
    lk_put_bytes(bytes + 4, (uint64_t)version, 2);
    lk_put_bytes(bytes + 6, (uint64_t)form.order, 2);
    lk_put_bytes(bytes + 8, (uint64_t)form.columns, 4);
    if (version > 1) {
        bytes[AT_NAN_POLICY] = (uint8_t)moments->nan_policy;
        bytes[AT_SAMPLING] = form.sampling;
        bytes[AT_HISTORY] = (uint8_t)moments->history;
        bytes[AT_RESERVED] = 0;
        lk_put_bytes(bytes + AT_SCHEMA, moments->schema, 4);
    }
    int64_t end = header_size(version);
    for (int64_t k = 0; k < lk_part_count(form); k++) {
        const double *part = lk_part_of(moments, k).state;
        for (int64_t i = 0; i < doubles_of(form, moments->history); i++) {
            if (i != LK_SQUARED_WEIGHTS || form.sampling) {
                lk_put_bytes(bytes + end, lk_to_bits(part[i]), 8);
                end += 8;
            }
        }
    }
    lk_put_bytes(bytes + end, lk_checksum(bytes, end), CHECKSUM_SIZE);
}

static lk_status altered(lk_error *error) {
    return LK_INVALID(error, "the stored state was altered, so its contents cannot be trusted; "
                             "restore it from a good copy, or compute it again");
}

lk_status lk_stored_form(const uint8_t *bytes, int64_t size, lk_form *out, lk_error *error) {
    if (size > 0 && (bytes == NULL || memcmp(bytes, MAGIC, (size_t)lk_min(size, 4)) != 0)) {
        return LK_INVALID(error, "these bytes are not a stored state, which starts with 'LKMS'; "
                                 "pass what to_bytes or moments_state gave");
    }
    if (size < HEADER_SIZE) {
        return LK_INVALID(error, "the stored state is cut short at %lld bytes; pass all of it",
                          (long long)size);
    }
    const int version = (int)lk_get_bytes(bytes + 4, 2);
    if (version > VERSION) {
        return LK_INVALID(error,
                          "the stored state has format version %d, and this release reads up to "
                          "%d; upgrade it to open the state",
                          version, VERSION);
    }
    if (version == 0 || lk_form_of((int64_t)lk_get_bytes(bytes + 8, 4),
                                   (int64_t)lk_get_bytes(bytes + 6, 2), out, NULL) != LK_OK) {
        return altered(error);
    }
    if (version > 1 && (bytes[AT_NAN_POLICY] > LK_NAN_RAISE || bytes[AT_SAMPLING] > 1 ||
                        bytes[AT_HISTORY] > LK_SUBTRACTIONS || bytes[AT_RESERVED] != 0)) {
        return altered(error);
    }
    if (version == 3 && lk_make_pairwise(out, NULL) != LK_OK) {
        return altered(error);
    }
    out->sampling = version > 1 && bytes[AT_SAMPLING];
    const int64_t wanted =
        size_of(version, *out, version > 1 ? (lk_history)bytes[AT_HISTORY] : LK_ACCURATE);
    if (size != wanted) {
        return LK_INVALID(error,
                          "the stored state has %lld bytes where its header says %lld, so it was "
                          "%s or altered; pass it exactly as it was stored",
                          (long long)size, (long long)wanted,
                          size < wanted ? "cut short" : "padded");
    }
    const int64_t end = size - CHECKSUM_SIZE;
    return lk_get_bytes(bytes + end, CHECKSUM_SIZE) == lk_checksum(bytes, end) ? LK_OK
                                                                               : altered(error);
}

static bool is_possible(const lk_moments *moments) {
    const lk_form form = moments->form;
    const double *state = moments->state;
    const double rows = state[LK_ROWS];
    const double weight = state[LK_WEIGHT];
    const double squared_weights = state[LK_SQUARED_WEIGHTS];
    bool possible = rows >= 0 && rows <= 0x1p62 && rows == floor(rows) && weight >= 0 &&
                    isfinite(weight) && (rows > 0 || weight == 0) && isfinite(squared_weights) &&
                    (form.sampling && weight > 0 ? squared_weights > 0 : squared_weights == 0);
    for (int i = 0; i < form.columns; i++) {
        const lk_center center = lk_center_of(state, i);
        possible = possible && !(center.least > center.greatest) &&
                   (form.order < 2 || !(state[lk_product_at(form, i, i)] < 0));
    }
    for (int64_t i = 0; i < lk_errors_size(form); i++) {
        possible = possible && !(moments->errors[i] < 0);
    }
    return possible;
}

lk_status lk_restore(const uint8_t *bytes, lk_moments *moments, lk_error *error) {
    const lk_form form = moments->form;
    const int version = (int)lk_get_bytes(bytes + 4, 2);
    if (version > 1) {
        moments->nan_policy = bytes[AT_NAN_POLICY];
        moments->history = (lk_history)bytes[AT_HISTORY];
        moments->schema = (uint32_t)lk_get_bytes(bytes + AT_SCHEMA, 4);
    }
    const uint8_t *next = bytes + header_size(version);
    bool possible = version == version_for(moments);
    for (int64_t k = 0; k < lk_part_count(form); k++) {
        const lk_moments part = lk_part_of(moments, k);
        for (int64_t i = 0; i < doubles_of(form, moments->history); i++) {
            if (i != LK_SQUARED_WEIGHTS || form.sampling) {
                part.state[i] = lk_from_bits(lk_get_bytes(next, 8));
                next += 8;
            }
        }
        possible = possible && is_possible(&part);
    }
    return possible ? LK_OK : altered(error);
}

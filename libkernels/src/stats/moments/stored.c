#include "stats/moments/stored.h"

#include "core/bytes.h"
#include "core/error.h"

static const uint8_t MAGIC[4] = {'L', 'K', 'M', 'S'};

enum { VERSION = 1, HEADER_SIZE = 12, CHECKSUM_SIZE = 4 };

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

int64_t lk_stored_size(lk_form form) {
    return HEADER_SIZE + 8 * lk_state_size(form) + CHECKSUM_SIZE;
}

void lk_store(lk_form form, const double *state, uint8_t *bytes) {
    const int64_t end = lk_stored_size(form) - CHECKSUM_SIZE;
    memcpy(bytes, MAGIC, sizeof MAGIC);
    lk_put_bytes(bytes + 4, VERSION, 2);
    lk_put_bytes(bytes + 6, (uint64_t)form.order, 2);
    lk_put_bytes(bytes + 8, (uint64_t)form.columns, 4);
    for (int64_t i = 0; i < lk_state_size(form); i++) {
        lk_put_bytes(bytes + HEADER_SIZE + 8 * i, lk_to_bits(state[i]), 8);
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
    if (size < HEADER_SIZE + CHECKSUM_SIZE) {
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
    const int64_t wanted = lk_stored_size(*out);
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

lk_status lk_restore(lk_form form, const uint8_t *bytes, double *state, lk_error *error) {
    for (int64_t i = 0; i < lk_state_size(form); i++) {
        state[i] = lk_from_bits(lk_get_bytes(bytes + HEADER_SIZE + 8 * i, 8));
    }
    const double rows = state[LK_ROWS];
    const double weight = state[LK_WEIGHT];
    bool possible = rows >= 0 && rows <= 0x1p62 && rows == floor(rows) && weight >= 0 &&
                    isfinite(weight) && (rows > 0 || weight == 0);
    for (int i = 0; i < form.columns; i++) {
        const lk_center center = lk_center_of(state, i);
        possible = possible && !(center.least > center.greatest) &&
                   (form.order < 2 || !(state[lk_product_at(form, i, i)] < 0));
    }
    return possible ? LK_OK : altered(error);
}

/* The stored form of curves. Users keep it, so format 1 must stay readable for good.
 *
 * It is a row of little-endian 64-bit words:
 *   "LKCURVES", the format, the flags, the samples, the curves, the knots of all curves;
 *   for each curve its sample, the key of its label and its knots, then as doubles its times,
 *   events, censored and through;
 *   a zero for each sample beyond one more than the curves;
 *   the CRC-32 of the bytes before it. */
#include "core/bytes.h"
#include "core/error.h"
#include "stats/survival/curves.h"

#include <float.h>

static const uint64_t MAGIC = UINT64_C(0x5345565255434B4C);
enum { FORMAT = 1, WORD = 8, HEADER_WORDS = 6, CURVE_WORDS = 3, KNOT_WORDS = 4 };
enum { GROUPED = 1, REAL_LABELS = 2, DURATIONS = 4, FRACTIONAL = 8, ALL_FLAGS = 15 };

static uint64_t take(const uint8_t **from) {
    *from += WORD;
    return lk_get_bytes(*from - WORD, WORD);
}

static void put(uint8_t **to, uint64_t word) {
    lk_put_bytes(*to, word, WORD);
    *to += WORD;
}

static uint64_t checksum(const uint8_t *bytes, size_t words) {
    return lk_checksum(bytes, (int64_t)(words * WORD));
}

/* Samples without rows take memory too. Giving them words keeps that in proportion to the bytes. */
static size_t padding_for(size_t samples, size_t curves) {
    return samples > curves + 1 ? samples - curves - 1 : 0;
}

static size_t words_for(size_t samples, size_t curves, size_t knots) {
    return HEADER_WORDS + CURVE_WORDS * curves + KNOT_WORDS * knots + padding_for(samples, curves) +
           1;
}

size_t lk_curves_to_bytes(const lk_curves *curves, void *bytes, size_t capacity) {
    const lk_fit *fit = lk_fit_of(curves);
    if (fit == NULL || fit->traits.stratified) {
        return 0;
    }
    const size_t words =
        words_for((size_t)curves->samples, (size_t)curves->count, (size_t)fit->knots);
    if (bytes == NULL || capacity < words * WORD) {
        return words * WORD;
    }
    const lk_fit_traits traits = fit->traits;
    uint8_t *to = bytes;
    put(&to, MAGIC);
    put(&to, FORMAT);
    put(&to, (uint64_t)traits.grouped * GROUPED + (uint64_t)traits.real_labels * REAL_LABELS +
                 (uint64_t)traits.durations * DURATIONS + (uint64_t)traits.fractional * FRACTIONAL);
    put(&to, (uint64_t)curves->samples);
    put(&to, (uint64_t)curves->count);
    put(&to, (uint64_t)fit->knots);
    for (int64_t c = 0; c < curves->count; c++) {
        const lk_curve *curve = &fit->curves[c];
        put(&to, (uint64_t)curve->sample);
        put(&to, (uint64_t)curve->group);
        put(&to, (uint64_t)curve->knots);
        const double *columns[] = {curve->time, curve->events, curve->censored, curve->through};
        for (int column = 0; column < KNOT_WORDS; column++) {
            for (int64_t k = 0; k < curve->knots; k++) {
                put(&to, lk_to_bits(columns[column][k]));
            }
        }
    }
    for (size_t i = padding_for((size_t)curves->samples, (size_t)curves->count); i > 0; i--) {
        put(&to, 0);
    }
    put(&to, checksum(bytes, words - 1));
    return words * WORD;
}

/* Whether the curve is one that a fit could give, as far as the statistics rely on it. */
static bool read_knots(const uint8_t **from, lk_curve *curve) {
    double *columns[] = {curve->time, curve->events, curve->censored, curve->through};
    bool sound = true;
    for (int column = 0; column < KNOT_WORDS; column++) {
        for (int64_t k = 0; k < curve->knots; k++) {
            const double value = columns[column][k] = lk_from_bits(take(from));
            sound &= !signbit(value) && value <= (column == 0 ? DBL_MAX : 1e150);
            sound &= column > 0 || k == 0 || value > curve->time[k - 1];
        }
    }
    const int64_t last = curve->knots - 1;
    return sound && lk_curve_is_row(curve, last) && curve->through[last] == 0;
}

static bool read_curves(const uint8_t *from, int64_t count, lk_fit *fit) {
    const int64_t infinity = (int64_t)lk_to_bits(INFINITY);
    int64_t used = 0;
    for (int64_t c = 0; c < count; c++) {
        lk_curve *curve = &fit->curves[c];
        *curve = (lk_curve){.sample = (int64_t)take(&from)};
        curve->group = (int64_t)take(&from);
        curve->knots = (int64_t)take(&from);
        const bool ordered = c == 0 || curve[-1].sample < curve->sample ||
                             (curve[-1].sample == curve->sample && curve[-1].group < curve->group);
        const bool labeled = fit->traits.real_labels
                                 ? curve->group >= -infinity && curve->group <= infinity
                                 : fit->traits.grouped || curve->group == 0;
        if (!ordered || !labeled || curve->sample < 0 || curve->sample >= fit->view.samples ||
            curve->knots < 1 || curve->knots > fit->capacity - used) {
            return false;
        }
        lk_curve_place(curve, fit, used);
        if (!read_knots(&from, curve)) {
            return false;
        }
        lk_curve_summarize(curve);
        used += curve->knots;
    }
    bool sound = used == fit->capacity;
    for (size_t i = padding_for((size_t)fit->view.samples, (size_t)count); sound && i > 0; i--) {
        sound = take(&from) == 0;
    }
    return sound;
}

static lk_status refuse_damaged(lk_error *error) {
    return LK_INVALID(error, "the stored Kaplan-Meier table is cut short or damaged; restore it "
                             "from a copy, or fit it again");
}

lk_status lk_curves_from_bytes(const void *bytes, size_t size, lk_curves **out, lk_error *error) {
    const uint8_t *from = bytes;
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass the address of a pointer");
    }
    if (bytes == NULL || size < (size_t)2 * WORD || take(&from) != MAGIC) {
        return LK_INVALID(error, "these bytes are not a Kaplan-Meier table; pass what "
                                 "lk_curves_to_bytes wrote");
    }
    const uint64_t format = take(&from);
    if (format > FORMAT) {
        return LK_INVALID(error,
                          "the stored Kaplan-Meier table has format %llu, and this release reads "
                          "up to %d; upgrade the library",
                          (unsigned long long)format, FORMAT);
    }
    const size_t words = size / WORD;
    if (format == 0 || size % WORD != 0 || words < words_for(0, 0, 0)) {
        return refuse_damaged(error);
    }
    const uint64_t flags = take(&from);
    const uint64_t samples = take(&from);
    const uint64_t count = take(&from);
    const uint64_t knots = take(&from);
    const uint8_t *end = (const uint8_t *)bytes + size - WORD;
    if (flags > ALL_FLAGS || (flags & (GROUPED | REAL_LABELS)) == REAL_LABELS || samples > words ||
        count > words || knots > words ||
        words_for((size_t)samples, (size_t)count, (size_t)knots) != words ||
        take(&end) != checksum(bytes, words - 1)) {
        return refuse_damaged(error);
    }
    const lk_fit_traits traits = {.grouped = (flags & GROUPED) != 0,
                                  .real_labels = (flags & REAL_LABELS) != 0,
                                  .durations = (flags & DURATIONS) != 0,
                                  .fractional = (flags & FRACTIONAL) != 0};
    lk_fit *fit = lk_fit_new((int64_t)samples, (int64_t)knots, traits);
    if (fit == NULL) {
        return LK_NO_MEMORY(error);
    }
    fit->curves = lk_alloc((int64_t)count, sizeof *fit->curves);
    const lk_status status = fit->curves == NULL ? LK_NO_MEMORY(error)
                             : read_curves(from, (int64_t)count, fit)
                                 ? lk_fit_finish(fit, (int64_t)count, error)
                                 : refuse_damaged(error);
    if (status != LK_OK) {
        lk_curves_free(&fit->view);
        return status;
    }
    *out = &fit->view;
    return LK_OK;
}

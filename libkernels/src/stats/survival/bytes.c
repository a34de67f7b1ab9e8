/* The stored form of curves. Users keep it, so every format must stay readable for good.
 *
 * It is a sequence of little-endian 64-bit words:
 *   "LKCURVES", the format, the flags, and the numbers of samples, curves and times in all curves;
 *   for each curve its sample, the key of its label and its number of times, then as doubles its
 *   columns time, events, censored and remaining;
 *   a zero for each sample beyond one more than the curves;
 *   the CRC-32 of the bytes before it.
 *
 * Format 2 is written only if the kind of the weights was stated. After the number of times it has
 * that kind and the number of spells in all curves. Each curve ends with its number of spells, and
 * for each the words first, last, event, norm and rows.
 *
 * Format 3 is for competing risks. It is format 2, in which the kind may be unstated, with two more
 * flags and with the key of each curve's cause after its sample. */
#include "core/bytes.h"
#include "core/error.h"
#include "stats/survival/curves.h"

#include <float.h>

static const uint64_t MAGIC = UINT64_C(0x5345565255434B4C);
enum {
    NEWEST_FORMAT = 3,
    WORD = 8,
    HEADER_WORDS = 6,
    CURVE_WORDS = 3,
    TIME_WORDS = 4,
    SPELL_WORDS = 5
};
enum { GROUPED = 1, REAL_LABELS = 2, DURATIONS = 4, FRACTIONAL = 8, REAL_CAUSES = 16, SPELLS = 32 };

static uint64_t read_word(const uint8_t **from) {
    *from += WORD;
    return lk_get_bytes(*from - WORD, WORD);
}

static void write_word(uint8_t **to, uint64_t word) {
    lk_put_bytes(*to, word, WORD);
    *to += WORD;
}

static uint64_t checksum(const uint8_t *bytes, size_t words) {
    return lk_checksum(bytes, (int64_t)(words * WORD));
}

/* A sample without rows takes memory too. Padding the bytes with a word for each means that a short
 * input cannot ask for a large allocation. */
static size_t padding_for(size_t samples, size_t curves) {
    return samples > curves + 1 ? samples - curves - 1 : 0;
}

static size_t words_for(size_t samples, size_t curves, size_t n_times) {
    return HEADER_WORDS + CURVE_WORDS * curves + TIME_WORDS * n_times +
           padding_for(samples, curves) + 1;
}

/* The words that the later formats add to those. */
static size_t extra_words_for(uint64_t format, size_t curves, size_t spells) {
    return format < 2 ? 0 : 2 + (format == 3 ? 2 : 1) * curves + SPELL_WORDS * spells;
}

static uint64_t format_of(lk_fit_traits traits) {
    return traits.competing ? 3 : traits.weight_kind != LK_WEIGHTS_UNSTATED ? 2 : 1;
}

static void write_spells(uint8_t **to, const lk_curve *curve) {
    write_word(to, (uint64_t)curve->n_spells);
    for (int64_t i = 0; i < curve->n_spells; i++) {
        write_word(to, (uint64_t)curve->spells[i].first);
        write_word(to, (uint64_t)curve->spells[i].last);
        write_word(to, curve->spells[i].event);
        write_word(to, lk_to_bits(curve->spells[i].norm));
        write_word(to, lk_to_bits(curve->spells[i].rows));
    }
}

size_t lk_curves_to_bytes(const lk_curves *curves, void *bytes, size_t capacity) {
    const lk_fit *fit = lk_fit_of(curves);
    if (fit == NULL || fit->traits.stratified) {
        return 0;
    }
    const uint64_t format = format_of(fit->traits);
    const size_t words =
        words_for((size_t)curves->samples, (size_t)curves->count, (size_t)fit->n_times) +
        extra_words_for(format, (size_t)curves->count, (size_t)fit->n_spells);
    if (bytes == NULL || capacity < words * WORD) {
        return words * WORD;
    }
    const lk_fit_traits traits = fit->traits;
    uint8_t *to = bytes;
    write_word(&to, MAGIC);
    write_word(&to, format);
    write_word(
        &to, (uint64_t)traits.grouped * GROUPED + (uint64_t)traits.real_labels * REAL_LABELS +
                 (uint64_t)traits.durations * DURATIONS + (uint64_t)traits.fractional * FRACTIONAL +
                 (uint64_t)traits.real_causes * REAL_CAUSES +
                 (uint64_t)(traits.competing && traits.has_spells) * SPELLS);
    write_word(&to, (uint64_t)curves->samples);
    write_word(&to, (uint64_t)curves->count);
    write_word(&to, (uint64_t)fit->n_times);
    if (format >= 2) {
        write_word(&to, (uint64_t)traits.weight_kind);
        write_word(&to, (uint64_t)fit->n_spells);
    }
    for (int64_t c = 0; c < curves->count; c++) {
        const lk_curve *curve = &fit->curves[c];
        write_word(&to, (uint64_t)curve->sample);
        if (format == 3) {
            write_word(&to, (uint64_t)curve->stratum);
        }
        write_word(&to, (uint64_t)curve->group);
        write_word(&to, (uint64_t)curve->n_times);
        const double *columns[] = {curve->time, curve->events, curve->censored, curve->remaining};
        for (int column = 0; column < TIME_WORDS; column++) {
            for (int64_t k = 0; k < curve->n_times; k++) {
                write_word(&to, lk_to_bits(columns[column][k]));
            }
        }
        if (format >= 2) {
            write_spells(&to, curve);
        }
    }
    for (size_t i = padding_for((size_t)curves->samples, (size_t)curves->count); i > 0; i--) {
        write_word(&to, 0);
    }
    write_word(&to, checksum(bytes, words - 1));
    return words * WORD;
}

/* Read the columns of a curve. Returns whether a fit could have given them, as far as the
 * statistics rely on that. */
static bool read_columns(const uint8_t **from, lk_curve *curve) {
    double *columns[] = {curve->time, curve->events, curve->censored, curve->remaining};
    bool valid = true;
    for (int column = 0; column < TIME_WORDS; column++) {
        for (int64_t k = 0; k < curve->n_times; k++) {
            const double value = columns[column][k] = lk_from_bits(read_word(from));
            valid &= !signbit(value) && value <= (column == 0 ? DBL_MAX : 1e150);
            valid &= column > 0 || k == 0 || value > curve->time[k - 1];
        }
    }
    const int64_t last = curve->n_times - 1;
    return valid && lk_curve_is_row(curve, last) && curve->remaining[last] == 0;
}

/* Read at most `available` spells of a curve, and check them likewise. */
static bool read_spells(const uint8_t **from, int64_t available, bool copies, lk_curve *curve) {
    const uint64_t count = read_word(from);
    if (count > (uint64_t)available || (count > 0) != (curve->spells != NULL)) {
        return false;
    }
    uint64_t previous_end = 0;
    uint64_t previous_first = 0;
    for (uint64_t i = 0; i < count; i++) {
        const uint64_t first = read_word(from);
        const uint64_t last = read_word(from);
        const uint64_t event = read_word(from);
        const double norm = lk_from_bits(read_word(from));
        const double rows = lk_from_bits(read_word(from));
        const uint64_t end = 1 + 2 * last + event;
        const bool ordered = end > previous_end || (end == previous_end && first > previous_first);
        if (!ordered || first > last || last >= (uint64_t)curve->n_times || event > 1 ||
            !(rows >= 1 && rows <= 1e150 && rows == floor(rows)) ||
            !(norm > 0 && (copies ? norm * norm : norm) <=
                              (event ? curve->events : curve->censored)[last] * (1 + 1e-6))) {
            return false;
        }
        curve->spells[curve->n_spells++] =
            (lk_spell){(int64_t)first, (int64_t)last, event == 1, norm, rows};
        previous_end = end;
        previous_first = first;
    }
    return true;
}

static bool read_curves(const uint8_t *from, int64_t count, lk_fit *fit) {
    const int64_t infinity = (int64_t)lk_to_bits(INFINITY);
    int64_t used = 0;
    int64_t used_spells = 0;
    for (int64_t c = 0; c < count; c++) {
        lk_curve *curve = &fit->curves[c];
        *curve =
            (lk_curve){.sample = (int64_t)read_word(&from), .fractional = fit->traits.fractional};
        curve->stratum = fit->traits.competing ? (int64_t)read_word(&from) : 0;
        curve->group = (int64_t)read_word(&from);
        curve->n_times = (int64_t)read_word(&from);
        const bool ordered = c == 0 || lk_curve_precedes(&curve[-1], curve);
        const bool caused =
            !fit->traits.real_causes || (curve->stratum >= -infinity && curve->stratum <= infinity);
        const bool labeled = fit->traits.real_labels
                                 ? curve->group >= -infinity && curve->group <= infinity
                                 : fit->traits.grouped || curve->group == 0;
        if (!ordered || !labeled || !caused || curve->sample < 0 ||
            curve->sample >= fit->view.samples || curve->n_times < 1 ||
            curve->n_times > fit->capacity - used) {
            return false;
        }
        lk_curve_attach(curve, fit, used);
        curve->spells = fit->spells == NULL ? NULL : fit->spells + used_spells;
        if (!read_columns(&from, curve) ||
            (format_of(fit->traits) >= 2 && !read_spells(&from, fit->spell_capacity - used_spells,
                                                         !lk_fit_is_sampled(fit), curve))) {
            return false;
        }
        for (int64_t k = 0; fit->traits.competing && k < curve->n_times; k++) {
            if (curve->censored[k] > 0 || (curve->events[k] == 0 && curve->spells == NULL)) {
                return false;
            }
        }
        lk_curve_summarize(curve);
        used += curve->n_times;
        used_spells += curve->n_spells;
    }
    bool valid = used == fit->capacity && used_spells == fit->spell_capacity;
    for (size_t i = padding_for((size_t)fit->view.samples, (size_t)count); valid && i > 0; i--) {
        valid = read_word(&from) == 0;
    }
    return valid;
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
    if (bytes == NULL || size < (size_t)2 * WORD || read_word(&from) != MAGIC) {
        return LK_INVALID(error, "these bytes are not a Kaplan-Meier table; pass what "
                                 "lk_curves_to_bytes wrote");
    }
    const uint64_t format = read_word(&from);
    if (format > NEWEST_FORMAT) {
        return LK_INVALID(error,
                          "the stored Kaplan-Meier table has format %llu, and this release reads "
                          "up to %d; upgrade the library",
                          (unsigned long long)format, NEWEST_FORMAT);
    }
    const size_t words = size / WORD;
    if (format == 0 || size % WORD != 0 ||
        words < words_for(0, 0, 0) + extra_words_for(format, 0, 0)) {
        return refuse_damaged(error);
    }
    const uint64_t flags = read_word(&from);
    const uint64_t samples = read_word(&from);
    const uint64_t count = read_word(&from);
    const uint64_t n_times = read_word(&from);
    const uint64_t weight_kind = format >= 2 ? read_word(&from) : LK_WEIGHTS_UNSTATED;
    const uint64_t spells = format >= 2 ? read_word(&from) : 0;
    const bool sampled = weight_kind == LK_WEIGHTS_SAMPLING;
    const bool has_spells = format == 3 ? (flags & SPELLS) != 0 : sampled;
    if (weight_kind > LK_WEIGHTS_SAMPLING || (format == 2 && weight_kind == LK_WEIGHTS_UNSTATED) ||
        (sampled && !has_spells) || spells > (has_spells ? words : 0)) {
        return refuse_damaged(error);
    }
    const size_t extra_words = extra_words_for(format, (size_t)count, (size_t)spells);
    const uint8_t *end = (const uint8_t *)bytes + size - WORD;
    if (flags >= (format == 3 ? 2 * SPELLS : REAL_CAUSES) ||
        (flags & (GROUPED | REAL_LABELS)) == REAL_LABELS || samples > words || count > words ||
        n_times > words ||
        words_for((size_t)samples, (size_t)count, (size_t)n_times) + extra_words != words ||
        read_word(&end) != checksum(bytes, words - 1)) {
        return refuse_damaged(error);
    }
    const lk_fit_traits traits = {.grouped = (flags & GROUPED) != 0,
                                  .real_labels = (flags & REAL_LABELS) != 0,
                                  .competing = format == 3,
                                  .real_causes = (flags & REAL_CAUSES) != 0,
                                  .has_spells = has_spells,
                                  .durations = (flags & DURATIONS) != 0,
                                  .fractional = (flags & FRACTIONAL) != 0,
                                  .weight_kind = (int32_t)weight_kind};
    lk_fit *fit = lk_fit_new((int64_t)samples, (int64_t)n_times, (int64_t)spells, traits);
    if (fit == NULL) {
        return LK_NO_MEMORY(error);
    }
    fit->curves = lk_alloc((int64_t)count, sizeof *fit->curves);
    const lk_status status = fit->curves == NULL ? LK_NO_MEMORY(error)
                             : read_curves(from, (int64_t)count, fit)
                                 ? lk_fit_finalize(fit, (int64_t)count, error)
                                 : refuse_damaged(error);
    if (status != LK_OK) {
        lk_curves_free(&fit->view);
        return status;
    }
    *out = &fit->view;
    return LK_OK;
}

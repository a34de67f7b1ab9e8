/* Stored moments and curves. The checksum is put right, so that the rest of the reader is met. */
#include "core/bytes.h"
#include "fuzz.h"

static void open_moments(const uint8_t *bytes, size_t size) {
    lk_moments *state = NULL;
    lk_moments *twin = NULL;
    if (lk_moments_load(bytes, (int64_t)size, &state, NULL) == LK_OK) {
        double out[33 * 33];
        require(lk_moments_save(state, NULL, 0) == (int64_t)size);
        require(lk_moments_load(bytes, (int64_t)size, &twin, NULL) == LK_OK);
        (void)lk_moments_join(state, twin, NULL);
        (void)lk_moments_count(state);
        (void)lk_moments_kurtosis(state, NULL, out, NULL);
        (void)lk_moments_centered_sums(state, out, NULL);
        (void)lk_moments_corr(state, out, NULL);
        (void)lk_moments_unjoin(state, twin, NULL);
    }
    lk_moments_free(state);
    lk_moments_free(twin);
}

static void open_causes(const lk_curves *curves) {
    lk_inference out[64];
    lk_curves *merged = NULL;
    int64_t *offsets = calloc((size_t)curves->count + 1, sizeof *offsets);
    for (int64_t censored = -1; censored <= 0; censored++) {
        (void)lk_incidence_at(curves, 2, censored + 1, censored, NULL, out, NULL);
        (void)lk_time_lost(curves, NAN, censored + 1, censored, NULL, out, NULL);
        if (lk_incidence_offsets(curves, censored, offsets, NULL) == LK_OK) {
            double *table = calloc(7 * (size_t)offsets[curves->count] + 1, sizeof *table);
            require(lk_incidence_table(curves, censored, NULL, table, NULL) == LK_OK);
            free(table);
        }
    }
    (void)lk_incidence_merge(curves, NULL, NULL, curves, NULL, NULL, &merged, NULL);
    lk_curves_free(merged);
    free(offsets);
}

static void open_curves(const uint8_t *bytes, size_t size) {
    lk_curves *curves = NULL;
    lk_curves *merged = NULL;
    if (lk_curves_from_bytes(bytes, size, &curves, NULL) == LK_OK &&
        curves->samples * curves->groups <= 64) {
        lk_inference out[64];
        (void)lk_rmst(curves, 1, NULL, out, NULL);
        (void)lk_survival_quantile(curves, 0.5, NULL, out, NULL);
        (void)lk_survival_at(curves, 2, NULL, out, NULL);
        (void)lk_logrank(curves, NULL, out, NULL, NULL);
        (void)lk_survival_test(curves, 2, NULL, out, NULL, NULL);
        (void)lk_hazard_ratio(curves, NULL, out, NULL, NULL);
        open_causes(curves);
        (void)lk_curves_merge(curves, NULL, curves, NULL, &merged, NULL);
    }
    lk_curves_free(curves);
    lk_curves_free(merged);
}

static void seal(uint8_t *bytes, size_t size, int width) {
    const int64_t end = (int64_t)size - width;
    if (end >= 0) {
        lk_put_bytes(bytes + end, lk_checksum(bytes, end), width);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *bytes = (uint8_t *)text_of(data, size);
    seal(bytes, size, 4);
    open_moments(bytes, size);
    seal(bytes, size, 8);
    open_curves(bytes, size);
    free(bytes);
    return 0;
}

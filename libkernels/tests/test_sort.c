#include "check.h"
#include "order/partition.h"
#include "order/sort.h"
#include "patterns.h"

enum { LONG = 140001 };

static double wanted[LONG];
static int64_t keys[LONG];
static int64_t order[LONG];

static bool equals_wanted(const double *values, int64_t n) {
    bool same = true;
    for (int64_t i = 0; i < n; i++) {
        same &= values[i] == wanted[i];
    }
    return same;
}

/* The buffer is exactly as long as the data, so that the sanitizer sees any overrun. */
static void check_length(pattern kind, int64_t n) {
    double *values = malloc((size_t)lk_max(n, 1) * sizeof *values);
    pattern_fill(kind, wanted, n);
    plain_sort(wanted, n);
    pattern_fill(kind, values, n);
    CHECK(lk_sort(values, n, NULL) == LK_OK && equals_wanted(values, n));
    pattern_fill(kind, values, n);
    lk_heapsort(values, n);
    CHECK(equals_wanted(values, n));
    for (int64_t rank = 0; rank < n; rank += lk_max((n - 1) / 3, 1)) {
        pattern_fill(kind, values, n);
        LK_DISPATCH(lk_select_in_place)(values, n, rank);
        bool parted = values[rank] == wanted[rank];
        for (int64_t i = 0; i < n; i++) {
            parted &= i < rank ? values[i] <= wanted[rank] : values[i] >= wanted[rank];
        }
        CHECK(parted);
    }
    free(values);
}

static void sorts_and_selects_every_pattern(void) {
    for (int kind = 0; kind < PATTERNS; kind++) {
        for (int64_t n = 0; n < 1100; n += n < 300 ? 1 : 37) {
            check_length((pattern)kind, n);
        }
        check_length((pattern)kind, kind == RANDOM || kind == TWO_VALUES ? LONG : 5000);
    }
}

static bool is_stable_order(int64_t n) {
    bool holds = true;
    for (int64_t i = 0; i < n && holds; i++) {
        holds = order[i] >= 0 && order[i] < n &&
                (i == 0 || keys[order[i - 1]] < keys[order[i]] ||
                 (keys[order[i - 1]] == keys[order[i]] && order[i - 1] < order[i]));
    }
    return holds;
}

static void argsort_is_stable(void) {
    for (int kind = 0; kind < PATTERNS; kind++) {
        for (int64_t n = 0; n < 4000; n = 2 * n + 1) {
            pattern_fill((pattern)kind, wanted, n);
            for (int64_t i = 0; i < n; i++) {
                keys[i] = lk_key_of(wanted[i]);
                CHECK(lk_value_of_key(keys[i]) == wanted[i]);
                CHECK((keys[i] < keys[0]) == (wanted[i] < wanted[0]));
            }
            CHECK(lk_argsort(keys, n, order, NULL) == LK_OK && is_stable_order(n));
        }
    }
}

/* The keys span the whole range, yet differ in their last digits. */
static lk_status argsort_extreme_keys(void) {
    for (int64_t i = 0; i < LONG; i++) {
        keys[i] = i % 3 == 0 ? INT64_MAX - i % 7 : INT64_MIN + i % 1001;
    }
    const lk_status status = lk_argsort(keys, LONG, order, NULL);
    CHECK(status != LK_OK || is_stable_order(LONG));
    return status;
}

int main(void) {
    RUN(sorts_and_selects_every_pattern);
    RUN(argsort_is_stable);
    check_under_failures(argsort_extreme_keys);
    return check_status();
}

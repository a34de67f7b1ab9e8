/* A rolling variance on a plain array, and what a mistake looks like. */
#include <libkernels/libkernels.h>
#include <stdio.h>

int main(void) {
    enum { ROWS = 5 };
    const double prices[ROWS] = {1e12, 101, 102, 103, 107};
    const lk_column x = {.values = prices, .length = ROWS};
    double variances[ROWS];
    lk_error error;

    lk_window window;
    lk_window_init(&window, sizeof window, 3);
    if (lk_rolling_var(&x, NULL, &window, NULL, variances, &error) != LK_OK) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("variances: %g %g\n", variances[3], variances[4]);

    lk_window_init(&window, sizeof window, 0);
    if (lk_rolling_var(&x, NULL, &window, NULL, variances, &error) != LK_OK) {
        printf("refused: %s\n", error.message);
    }
    return 0;
}

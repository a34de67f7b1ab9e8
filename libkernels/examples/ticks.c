/* Read lines of "seconds instrument price" from standard input, and print each instrument's mean
 * price over the last minute as the ticks arrive. Instruments are numbered from 0. */
#include <libkernels/libkernels.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    lk_stream *stream;
    lk_error error;
    if (lk_stream_new("rolling_mean", "{\"window\": 60}", &stream, &error) != LK_OK) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    double seconds;
    int64_t instrument;
    double price;
    const lk_argument tick[] = {
        {.name = "by", .column = {.values = &seconds, .length = 1}},
        {.name = "group", .column = {.values = &instrument, .length = 1, .type = LK_INT64}},
        {.name = "x", .column = {.values = &price, .length = 1}}};

    char line[256];
    while (fgets(line, sizeof line, stdin) != NULL) {
        char *before_price;
        char *end;
        seconds = strtod(line, &end);
        instrument = strtoll(end, &before_price, 10);
        price = strtod(before_price, &end);
        double mean;
        if (end == before_price) {
            printf("not a tick\n");
        } else if (lk_stream_update(stream, tick, 3, &mean, &error) == LK_OK) {
            printf("%g\n", mean);
        } else { /* The stream is as it was, and takes the next tick. */
            printf("refused: %s\n", error.message);
        }
        (void)fflush(stdout);
    }
    lk_stream_free(stream);
    return 0;
}

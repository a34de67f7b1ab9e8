/* The count of each window's values, which the chunk has ready. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "simd/vec.h"
#include "stats/order/chunk.h"

static lk_status count_numbers(lk_chunk *chunk, const void *options, lk_worker *worker) {
    (void)options;
    LK_TRY(LK_PER_ISA(lk_chunk_read)(chunk, 0, worker));
    const int64_t min_samples = chunk->series->min_samples;
    lk_window_batch batch;
    for (int64_t first = chunk->first; first < chunk->last; first += LK_BATCH) {
        LK_PER_ISA(lk_batch_start)(chunk, first, &batch);
        for (int64_t k = 0; k < batch.count; k++) {
            /* Here min_samples counts missing rows too, or no count could be less than it. */
            const int64_t rows = lk_batch_hi(chunk, &batch, k) - lk_batch_lo(chunk, &batch, k);
            batch.results[k] = rows < min_samples ? lk_missing() : batch.numbers[k];
        }
        LK_TRY(lk_batch_store(chunk, &batch, &worker->error));
    }
    return LK_OK;
}

lk_status LK_PER_ISA(lk_run_rolling_count)(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    const lk_chunk_kernel kernel = {.compute = count_numbers, .nanoseconds_per_row = 1};
    return lk_roll_chunks(&kernel, options, call);
}

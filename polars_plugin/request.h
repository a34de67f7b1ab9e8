/* What an expression asks of the plugin.
 *
 * Polars passes keyword arguments as a pickle. Ours is always {"o": bytes}, and the bytes are texts
 * that each end in NUL: the form, the function, its options in JSON, and the name of each input.
 * Serialised query plans hold them, so a later release must still read this layout. */
#ifndef POLARS_PLUGIN_REQUEST_H
#define POLARS_PLUGIN_REQUEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_INPUTS = 58 };

typedef struct request {
    /* "batched", "per_list" or "per_group", as polars_pystats describes; or "packed", which is
     * "per_group" with the inputs as the fields of one struct. */
    const char *form;
    const char *function;
    const char *options;
    const char *inputs[MOST_INPUTS];
    size_t n_inputs;
} request;

/* False if the pickle is not such a request. The texts point into it. */
bool read_request(const uint8_t *pickle, size_t size, request *out);

#endif

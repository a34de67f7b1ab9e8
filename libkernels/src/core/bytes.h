/* What the stored formats share: little-endian numbers and a checksum. */
#ifndef LK_CORE_BYTES_H
#define LK_CORE_BYTES_H

#include "core/common.h"

/* `size` is at most 8. */
static inline void lk_put_bytes(uint8_t *to, uint64_t value, int size) {
    uint8_t bytes[sizeof value];
    LK_UNROLL
    for (int i = 0; i < size; i++) {
        bytes[i] = (uint8_t)(value >> 8 * i);
    }
    memcpy(to, bytes, (size_t)size);
}

static inline uint64_t lk_get_bytes(const uint8_t *from, int size) {
    uint64_t value = 0;
    LK_UNROLL
    for (int i = 0; i < size; i++) {
        value |= (uint64_t)from[i] << 8 * i;
    }
    return value;
}

/* The CRC-32 of zlib and PNG. */
uint32_t lk_checksum(const uint8_t *bytes, int64_t size);

#endif

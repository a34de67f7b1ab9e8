#include "core/bytes.h"

#define BIT(crc) ((crc) >> 1 ^ ((crc) & 1 ? 0xEDB88320U : 0))
#define ONE(crc) BIT(BIT(BIT(BIT((uint32_t)(crc)))))
#define FOUR(crc) ONE(crc), ONE((crc) + 1), ONE((crc) + 2), ONE((crc) + 3)

/* Advance the CRC by one byte, four bits at a time. */
static uint32_t crc_of_byte(uint32_t crc) {
    static const uint32_t STEPS[16] = {FOUR(0), FOUR(4), FOUR(8), FOUR(12)};
    crc = crc >> 4 ^ STEPS[crc & 15];
    return crc >> 4 ^ STEPS[crc & 15];
}

/* Advance it eight bytes at a time (slicing-by-8). Filling the tables costs as much as 2048 bytes
 * do in crc_of_byte. */
static uint32_t crc_of_words(uint32_t crc, const uint8_t *bytes, int64_t words) {
    uint32_t steps[8][256];
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t step = byte;
        for (int place = 7; place >= 0; place--) {
            step = steps[place][byte] = crc_of_byte(step);
        }
    }
    for (int64_t i = 0; i < words; i++) {
        const uint64_t word = lk_get_bytes(bytes + 8 * i, 8) ^ crc;
        crc = 0;
        LK_UNROLL
        for (int place = 0; place < 8; place++) {
            crc ^= steps[place][word >> 8 * place & 255];
        }
    }
    return crc;
}

uint32_t lk_checksum(const uint8_t *bytes, int64_t size) {
    const int64_t words = size > 4096 ? size / 8 : 0;
    uint32_t crc = words > 0 ? crc_of_words(UINT32_MAX, bytes, words) : UINT32_MAX;
    for (int64_t i = 8 * words; i < size; i++) {
        crc = crc_of_byte(crc ^ bytes[i]);
    }
    return ~crc;
}

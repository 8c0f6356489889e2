#include "plugins/sigrok/helper/analog.h"

#include <string.h>

static double decode(const struct sr_analog_encoding *encoding, const uint8_t *bytes)
{
    const unsigned size = encoding->unitsize;
    uint64_t bits = 0;
    for (unsigned i = 0; i < size; i++)
        bits = bits << 8 | bytes[encoding->is_bigendian ? i : size - 1 - i];
    if (encoding->is_float && size == sizeof(float)) {
        const uint32_t narrow = (uint32_t)bits;
        float value;
        memcpy(&value, &narrow, sizeof value);
        return value;
    }
    if (encoding->is_float) {
        double value;
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    const uint64_t sign = UINT64_C(1) << (8 * size - 1);
    return encoding->is_signed ? (double)(int64_t)((bits ^ sign) - sign) : (double)bits;
}

bool analog_to_volts(const struct sr_datafeed_analog *packet, size_t position, size_t first, size_t count,
                     float *volts)
{
    const struct sr_analog_encoding *encoding = packet->encoding;
    const size_t size = encoding->unitsize;
    if (size < 1 || size > 8 || (encoding->is_float && size != 4 && size != 8) || encoding->scale.q == 0 ||
        encoding->offset.q == 0)
        return false;
    const double scale = (double)encoding->scale.p / (double)encoding->scale.q;
    const double offset = (double)encoding->offset.p / (double)encoding->offset.q;
    const size_t stride = size * g_slist_length(packet->meaning->channels);
    const uint8_t *bytes = (const uint8_t *)packet->data + first * stride + position * size;
    const bool native = (G_BYTE_ORDER == G_BIG_ENDIAN) == (encoding->is_bigendian != 0);
    if (encoding->is_float && native && stride == sizeof(float) && scale == 1 && offset == 0)
        memcpy(volts, bytes, count * sizeof(float));
    else
        for (size_t i = 0; i < count; i++)
            volts[i] = (float)(decode(encoding, bytes + i * stride) * scale + offset);
    return true;
}

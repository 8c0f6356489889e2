/* Field order follows PKWARE's APPNOTE, section 4.3. */
#include "capture/zip_stream.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "capture/bytes.h"

enum {
    LOCAL_HEADER = 0x04034b50,
    DIRECTORY_ENTRY = 0x02014b50,
    DIRECTORY_END = 0x06054b50,
    DIRECTORY_END_64 = 0x06064b50,
    DIRECTORY_LOCATOR_64 = 0x07064b50,
    NEEDS_DEFLATE = 20,
    NEEDS_ZIP64 = 45,
    FIRST_DATE = 0x21, /* 1980-01-01, so that the same samples make the same file */
};

struct BlZipStream {
    FILE *stream;
    uint64_t offset, member_count;
    GByteArray *directory, *packed;
};

typedef struct {
    const char *name;
    bool deflated, far; /* far: its offset needs 64 bits */
    uint32_t crc;
    size_t size, stored_size;
} Member;

BlZipStream *bl_zip_stream_new(FILE *stream)
{
    BlZipStream *zip = g_new(BlZipStream, 1);
    *zip = (BlZipStream){.stream = stream, .directory = g_byte_array_new(), .packed = g_byte_array_new()};
    return zip;
}

void bl_zip_stream_free(BlZipStream *zip)
{
    g_byte_array_unref(zip->directory);
    g_byte_array_unref(zip->packed);
    g_free(zip);
}

static void put(BlZipStream *zip, const uint8_t *data, size_t size)
{
    fwrite(data, 1, size, zip->stream);
    zip->offset += size;
}

/* False if the data would not shrink. */
static bool pack(GByteArray *packed, const uint8_t *data, size_t size)
{
    g_byte_array_set_size(packed, size);
    z_stream z = {.next_in = data, .avail_in = size, .next_out = packed->data, .avail_out = size};
    if (deflateInit2(&z, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        return false;
    const bool shrunk = deflate(&z, Z_FINISH) == Z_STREAM_END;
    g_byte_array_set_size(packed, z.total_out);
    deflateEnd(&z);
    return shrunk;
}

/* The fields that a member's own header and its directory entry share. */
static void add_description(GByteArray *bytes, const Member *member)
{
    bl_bytes_add(bytes, member->far ? NEEDS_ZIP64 : NEEDS_DEFLATE, 2);
    bl_bytes_add(bytes, 0, 2); /* flags */
    bl_bytes_add(bytes, member->deflated ? Z_DEFLATED : 0, 2);
    bl_bytes_add(bytes, 0, 2); /* time */
    bl_bytes_add(bytes, FIRST_DATE, 2);
    bl_bytes_add(bytes, member->crc, 4);
    bl_bytes_add(bytes, member->stored_size, 4);
    bl_bytes_add(bytes, member->size, 4);
    bl_bytes_add(bytes, strlen(member->name), 2);
}

static void add_entry(GByteArray *directory, const Member *member, uint64_t offset)
{
    bl_bytes_add(directory, DIRECTORY_ENTRY, 4);
    bl_bytes_add(directory, NEEDS_ZIP64, 2); /* made by */
    add_description(directory, member);
    bl_bytes_add(directory, member->far ? 12 : 0, 2); /* extra field */
    bl_bytes_add(directory, 0, 6);                    /* comment, disk, internal attributes */
    bl_bytes_add(directory, 0, 4);                    /* external attributes */
    bl_bytes_add(directory, MIN(offset, UINT32_MAX), 4);
    bl_bytes_add_text(directory, member->name);
    if (member->far) {
        bl_bytes_add(directory, 1, 2); /* the zip64 field, */
        bl_bytes_add(directory, 8, 2); /* holding the offset alone */
        bl_bytes_add(directory, offset, 8);
    }
}

void bl_zip_stream_add(BlZipStream *zip, const char *name, const uint8_t *data, size_t size, bool compress)
{
    const bool deflated = compress && pack(zip->packed, data, size);
    const Member member = {.name = name,
                           .deflated = deflated,
                           .far = zip->offset >= UINT32_MAX,
                           .crc = crc32(0, data, size),
                           .size = size,
                           .stored_size = deflated ? zip->packed->len : size};
    add_entry(zip->directory, &member, zip->offset);
    zip->member_count++;

    g_autoptr(GByteArray) header = g_byte_array_new();
    bl_bytes_add(header, LOCAL_HEADER, 4);
    add_description(header, &member);
    bl_bytes_add(header, 0, 2); /* extra field */
    bl_bytes_add_text(header, name);
    put(zip, header->data, header->len);
    put(zip, deflated ? zip->packed->data : data, member.stored_size);
}

void bl_zip_stream_add_text(BlZipStream *zip, const char *name, const char *text)
{
    bl_zip_stream_add(zip, name, (const uint8_t *)text, strlen(text), false);
}

static void add_end_64(BlZipStream *zip, uint64_t size)
{
    GByteArray *end = zip->directory;
    bl_bytes_add(end, DIRECTORY_END_64, 4);
    bl_bytes_add(end, 44, 8); /* what follows in this record */
    bl_bytes_add(end, NEEDS_ZIP64, 2);
    bl_bytes_add(end, NEEDS_ZIP64, 2);
    bl_bytes_add(end, 0, 8); /* disks */
    bl_bytes_add(end, zip->member_count, 8);
    bl_bytes_add(end, zip->member_count, 8);
    bl_bytes_add(end, size, 8);
    bl_bytes_add(end, zip->offset, 8);

    bl_bytes_add(end, DIRECTORY_LOCATOR_64, 4);
    bl_bytes_add(end, 0, 4); /* disk */
    bl_bytes_add(end, zip->offset + size, 8);
    bl_bytes_add(end, 1, 4); /* disks */
}

void bl_zip_stream_finish(BlZipStream *zip)
{
    GByteArray *end = zip->directory;
    const uint64_t size = end->len;
    if (zip->offset >= UINT32_MAX || zip->member_count >= UINT16_MAX)
        add_end_64(zip, size);
    bl_bytes_add(end, DIRECTORY_END, 4);
    bl_bytes_add(end, 0, 4); /* disks */
    bl_bytes_add(end, MIN(zip->member_count, UINT16_MAX), 2);
    bl_bytes_add(end, MIN(zip->member_count, UINT16_MAX), 2);
    bl_bytes_add(end, size, 4);
    bl_bytes_add(end, MIN(zip->offset, UINT32_MAX), 4);
    bl_bytes_add(end, 0, 2); /* comment */
    put(zip, end->data, end->len);
}

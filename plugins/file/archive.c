#include "archive.h"

#include <string.h>
#include <zip.h>

/* libzip holds the directory in memory, at several times its size. This is some 60,000 members. */
#define MAX_DIRECTORY_MIB 4
/* Past this size, an archive may not expand by more than this. Only a constant does: deflate's best is 1032.
 */
#define FREE_EXPANSION_GIB 1
#define MAX_EXPANSION 900

struct Archive {
    Input *input;
    zip_t *zip;
    uint64_t position;
    uint64_t bytes_read; /* while opening */
    zip_error_t cause;
    GError *failure; /* of the input, while libzip was reading it */
};

struct Chunks {
    Archive *archive;
    GArray *members; /* of zip_uint64_t */
    uint64_t size;
    size_t next;
    zip_file_t *file;
    const char *name;
    uint64_t left; /* of that member */
};

static zip_int64_t source_read(Archive *archive, uint8_t *bytes, size_t size)
{
    ptrdiff_t count = -1;
    archive->bytes_read += archive->zip ? 0 : size;
    if (!archive->failure && archive->bytes_read > MAX_DIRECTORY_MIB << 20)
        input_fail(archive->input, &archive->failure,
                   "its zip directory is over the limit of %d MiB; save a shorter capture",
                   MAX_DIRECTORY_MIB);
    if (!archive->failure)
        count = input_read_at(archive->input, archive->position, bytes, size, &archive->failure);
    if (count < 0)
        zip_error_set(&archive->cause, ZIP_ER_READ, 0);
    archive->position += MAX(count, 0);
    return count;
}

static zip_int64_t source_command(void *self, void *data, zip_uint64_t size, zip_source_cmd_t command)
{
    Archive *archive = self;
    zip_int64_t offset;
    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_SEEKABLE;
    case ZIP_SOURCE_READ:
        return source_read(archive, data, size);
    case ZIP_SOURCE_STAT:
        *(zip_stat_t *)data = (zip_stat_t){.valid = ZIP_STAT_SIZE, .size = input_size(archive->input)};
        return sizeof(zip_stat_t);
    case ZIP_SOURCE_SEEK:
        offset = zip_source_seek_compute_offset(archive->position, input_size(archive->input), data, size,
                                                &archive->cause);
        archive->position = MAX(offset, 0);
        return MIN(offset, 0);
    case ZIP_SOURCE_TELL:
        return (zip_int64_t)archive->position;
    case ZIP_SOURCE_ERROR:
        return zip_error_to_data(&archive->cause, data, size);
    default:
        return 0;
    }
}

static bool fail(Archive *archive, const char *place, const char *cause, GError **error)
{
    if (archive->failure) {
        g_propagate_error(error, g_steal_pointer(&archive->failure));
        return false;
    }
    return input_fail(archive->input, error,
                      "the file is damaged or cut short, in %s (%s); copy or save it again", place, cause);
}

static bool check_expansion(Archive *archive, GError **error)
{
    double expanded = 0;
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive->zip, 0); i++) {
        zip_stat_t member;
        if (zip_stat_index(archive->zip, i, 0, &member) != 0)
            return fail(archive, "its zip directory", zip_strerror(archive->zip), error);
        if (member.comp_method != ZIP_CM_STORE && member.comp_method != ZIP_CM_DEFLATE)
            return input_fail(archive->input, error,
                              "%s is not compressed with deflate; save it again with sigrok", member.name);
        expanded += (double)member.size;
    }
    const double ratio = expanded / (double)input_size(archive->input);
    return expanded <= FREE_EXPANSION_GIB * 0x1p30 || ratio <= MAX_EXPANSION ||
           input_fail(
               archive->input, error,
               "it expands %.0f times, to %.0f MiB, and past %d GiB the limit is %d times; save a shorter "
               "capture, or one with a signal in it",
               ratio, expanded / 0x1p20, FREE_EXPANSION_GIB, MAX_EXPANSION);
}

static bool load(Archive *archive, GError **error)
{
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_function_create(source_command, archive, &cause);
    archive->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (!archive->zip) {
        zip_source_free(source);
        fail(archive, "the zip directory at its end",
             zip_error_code_zip(&cause) == ZIP_ER_NOZIP ? "it is missing" : zip_error_strerror(&cause),
             error);
    }
    zip_error_fini(&cause);
    return archive->zip && check_expansion(archive, error);
}

Archive *archive_open(Input *input, GError **error)
{
    Archive *archive = g_new0(Archive, 1);
    archive->input = input;
    zip_error_init(&archive->cause);
    if (!input_make_seekable(input, error) || !load(archive, error))
        g_clear_pointer(&archive, archive_free);
    return archive;
}

void archive_free(Archive *archive)
{
    g_clear_pointer(&archive->zip, zip_discard);
    zip_error_fini(&archive->cause);
    g_clear_error(&archive->failure);
    g_free(archive);
}

bool archive_has(const Archive *archive, const char *name)
{
    return zip_name_locate(archive->zip, name, 0) >= 0;
}

static bool add_member(Chunks *chunks, const char *name)
{
    zip_stat_t member;
    if (zip_stat(chunks->archive->zip, name, 0, &member) != 0)
        return false;
    g_array_append_val(chunks->members, member.index);
    chunks->size += member.size;
    return true;
}

static size_t count_members(const Archive *archive, const char *prefix)
{
    size_t count = 0;
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive->zip, 0); i++) {
        const char *name = zip_get_name(archive->zip, i, 0);
        count += name && g_str_has_prefix(name, prefix);
    }
    return count;
}

Chunks *chunks_open(Archive *archive, const char *stem, GError **error)
{
    Chunks *chunks = g_new(Chunks, 1);
    *chunks = (Chunks){.archive = archive, .members = g_array_new(false, false, sizeof(zip_uint64_t))};
    if (add_member(chunks, stem))
        return chunks;
    g_autofree char *prefix = g_strconcat(stem, "-", NULL);
    for (size_t number = 1, count = count_members(archive, prefix); number <= count; number++) {
        g_autofree char *name = g_strdup_printf("%s%zu", prefix, number);
        if (!add_member(chunks, name)) {
            fail(archive, name, "it is missing", error);
            chunks_free(chunks);
            return NULL;
        }
    }
    return chunks;
}

void chunks_free(Chunks *chunks)
{
    g_clear_pointer(&chunks->file, zip_fclose);
    g_array_unref(chunks->members);
    g_free(chunks);
}

uint64_t chunks_size(const Chunks *chunks)
{
    return chunks->size;
}

static bool begin_member(Chunks *chunks, GError **error)
{
    zip_t *zip = chunks->archive->zip;
    if (chunks->next == chunks->members->len)
        return fail(chunks->archive, "its last chunk", "it ends early", error);
    const zip_uint64_t index = g_array_index(chunks->members, zip_uint64_t, chunks->next++);
    zip_stat_t member;
    zip_stat_index(zip, index, 0, &member);
    chunks->name = member.name;
    chunks->left = member.size;
    chunks->file = zip_fopen_index(zip, index, 0);
    return chunks->file || fail(chunks->archive, chunks->name, zip_strerror(zip), error);
}

static bool read_member(Chunks *chunks, uint8_t *bytes, size_t size, size_t expected, GError **error)
{
    const zip_int64_t count = zip_fread(chunks->file, bytes, size);
    return count == (zip_int64_t)expected ||
           fail(chunks->archive, chunks->name,
                count < 0 ? zip_file_strerror(chunks->file) : "its size is wrong", error);
}

bool chunks_read(Chunks *chunks, uint8_t *bytes, size_t size, GError **error)
{
    while (size > 0) {
        if (!chunks->file && !begin_member(chunks, error))
            return false;
        const size_t count = MIN(size, chunks->left);
        if (!read_member(chunks, bytes, count, count, error))
            return false;
        bytes += count;
        size -= count;
        chunks->left -= count;
        if (chunks->left > 0)
            continue;
        /* libzip checks the sum when it is asked for more than there is. */
        uint8_t extra;
        if (!read_member(chunks, &extra, 1, 0, error))
            return false;
        g_clear_pointer(&chunks->file, zip_fclose);
    }
    return true;
}

char *archive_read_text(Archive *archive, const char *name, size_t most, size_t *size, GError **error)
{
    Chunks *chunks = chunks_open(archive, name, error);
    if (!chunks)
        return NULL;
    *size = MIN(chunks->size, most);
    char *text = g_malloc0(*size + 1);
    const bool good =
        chunks->size <= most
            ? chunks_read(chunks, (uint8_t *)text, *size, error)
            : input_fail(archive->input, error,
                         "its member \"%s\" is over the limit of %zu KiB; save it again", name, most >> 10);
    chunks_free(chunks);
    if (!good)
        g_clear_pointer(&text, g_free);
    return text;
}

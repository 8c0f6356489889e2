/* A file or pipe, read through a window of bytes. Every wait can be cancelled. */
#pragma once

#include <burstlock/plugin.h>

/* The most that can be looked at in one piece, and so the longest header. */
#define INPUT_WINDOW (1 << 20)
/* The most that is copied to a temporary file, to be read out of order or in another encoding. */
#define INPUT_MAX_COPY_GIB 4

typedef struct Input Input;

typedef struct {
    const uint8_t *data;
    size_t size;
} Bytes;

/* "-" is standard input. */
Input *input_open(const char *path, GCancellable *cancellable, GError **error);
void input_free(Input *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Input, input_free)

/* The name of the regular file whose path is this input's plus `suffix`, or NULL if there is none. */
char *input_companion(const Input *input, const char *suffix);
/* NULL for standard input. */
const char *input_path(const Input *input);
bool input_is_seekable(const Input *input);
/* 0 for a pipe. */
uint64_t input_size(const Input *input);
uint64_t input_tell(const Input *input);

/* Shows the next bytes without taking them: at least `least`, unless the input ends sooner. They last
 * until the next peek or seek. */
bool input_peek(Input *input, size_t least, Bytes *bytes, GError **error);
/* The same, but an early end is an error that names `what` was being read. */
bool input_need(Input *input, size_t least, const char *what, Bytes *bytes, GError **error);
/* Takes bytes that the last peek showed. */
void input_skip(Input *input, size_t size);
/* A pipe goes forward only. Past the end is no error: there is nothing to read there. */
bool input_seek(Input *input, uint64_t offset, GError **error);
/* Reads up to `size` bytes of a seekable input, leaving its position alone. Returns how many, or -1. */
ptrdiff_t input_read_at(Input *input, uint64_t offset, uint8_t *bytes, size_t size, GError **error);
/* The same, but an early end is an error that names `what` was being read. */
bool input_read_exactly(Input *input, uint64_t offset, uint8_t *bytes, size_t size, const char *what,
                        GError **error);
/* Makes a pipe seekable from its present position on, by copying the rest to a temporary file. */
bool input_make_seekable(Input *input, GError **error);
/* Replaces the rest of the input, which is text in `encoding`, with a seekable copy in UTF-8. */
bool input_transcode(Input *input, const char *encoding, GError **error);

/* Sets a BL_ERROR_INPUT that starts with the input's name. Returns false. */
bool input_fail(const Input *input, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* The error for a file that ends at byte `end`, within `what`. Returns false. */
bool input_fail_short(const Input *input, uint64_t end, const char *what, GError **error);
/* Keeps a warning until it is delivered with a block. */
void input_warn(Input *input, const char *id, const char *format, ...) G_GNUC_PRINTF(3, 4);
void input_deliver_warnings(Input *input, BlBlock *block);

bool bytes_match(Bytes bytes, size_t offset, const char *text);

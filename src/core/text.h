/* Text from users, files and instruments, made safe to show. */
#pragma once

/* Valid UTF-8 on one line: stray bytes and control characters, which could drive a terminal, are written
 * as \xNN. The caller frees it. */
char *bl_printable(const char *text);

/* What every HTML page shares. A page is one file: it has no script and fetches nothing. */
#pragma once

#include "report/table.h"

/* Opens the page and writes its heading. */
void bl_html_begin(GString *out, const char *title, const char *subtitle);
void bl_html_verdict(GString *out, BlTone tone, const char *word, const char *detail);
/* A term and its definition, inside <dl>. */
void bl_html_fact(GString *out, const char *title, const char *text);
void bl_html_end(GString *out, const char *footnote);

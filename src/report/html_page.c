#include "report/html_page.h"

#include "config.h"
#include "report/escape.h"
#include "src/report/page_style.h"

void bl_html_begin(GString *out, const char *title, const char *subtitle)
{
    g_string_append(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                         "<meta http-equiv=\"Content-Security-Policy\" "
                         "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
                         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                         "<meta name=\"generator\" content=\"Burstlock " BL_VERSION "\">\n");
    bl_append_element(out, "title", NULL, title);
    g_string_append(out, "\n<style>\n" BL_PAGE_STYLE "</style>\n</head>\n<body>\n<header>");
    bl_append_element(out, "h1", NULL, title);
    bl_append_element(out, "p", "quiet", subtitle);
    g_string_append(out, "</header>\n");
}

void bl_html_verdict(GString *out, BlTone tone, const char *word, const char *detail)
{
    g_string_append_printf(out, "<div class=\"verdict %s\">", bl_tone_class(tone ? tone : BL_TONE_QUIET));
    bl_append_element(out, "b", NULL, word);
    g_string_append_c(out, ' ');
    bl_append_element(out, "span", NULL, detail);
    g_string_append(out, "</div>\n");
}

void bl_html_fact(GString *out, const char *title, const char *text)
{
    bl_append_element(out, "dt", NULL, title);
    bl_append_element(out, "dd", NULL, text);
    g_string_append_c(out, '\n');
}

void bl_html_end(GString *out, const char *footnote)
{
    g_string_append(out, "<footer>");
    bl_append_markup(out, footnote);
    g_string_append(out, " Written by Burstlock " BL_VERSION ".</footer>\n</body>\n</html>\n");
}

#include "unsupported.h"

#define EXPORT_CSV "export the waveform as CSV"
#define UNPACK "unpack it first, or pipe it in through "
#define FROM_RIGOL "on the scope, save it as CSV or .bin with the data source set to Memory"
#define PICTURE "a picture, not samples", "save the waveform itself, as CSV"

static const struct {
    size_t offset;
    const char *signature;
    const char *extension; /* needed too, where the signature is short or there is none */
    const char *what, *remedy;
} FILES[] = {
    {2, ":WFM#", NULL, "a Tektronix .wfm file", "on the scope, save it as ISF or CSV"},
    {0, "\x01\xff\xff\xff\xa6\xa5", NULL, "a Rigol .wfm file", FROM_RIGOL},
    {0, "\xa5\xa5", ".wfm", "a Rigol .wfm file", FROM_RIGOL},
    {0, "<SALEAE>", NULL, "a Saleae binary export", "export the raw data as CSV"},
    {0, "SPB", ".bin", "an Owon .bin file", EXPORT_CSV},
    {0, "\x89HDF\r\n", NULL, "an HDF5 file", "export the waveform as CSV or .bin"},
    {0, "MATLAB ", NULL, "a MATLAB file", EXPORT_CSV},
    {0, "\x93NUMPY", NULL, "a NumPy array", "write it with savetxt, or with tofile and give --format"},
    {0, "SQLite format 3", NULL, "a database", "name the capture itself"},
    {0, "\xd0\xcf\x11\xe0", NULL, "a spreadsheet", "save it as CSV"},
    {0, "$date", NULL, "a value change dump",
     "convert it with sigrok-cli -I vcd, or print one sample a line"},
    {0, "$version", NULL, "a value change dump",
     "convert it with sigrok-cli -I vcd, or print one sample a line"},
    {0, "$timescale", NULL, "a value change dump",
     "convert it with sigrok-cli -I vcd, or print one sample a line"},
    {0, "\x1f\x8b\x08", NULL, "compressed with gzip", UNPACK "zcat"},
    {1, "7zXZ", NULL, "compressed with xz", UNPACK "xzcat"},
    {0, "\x28\xb5\x2f\xfd", NULL, "compressed with zstd", UNPACK "zstdcat"},
    {4, "1AY&SY", NULL, "compressed with bzip2", UNPACK "bzcat"},
    {0, "7z\xbc\xaf", NULL, "a 7-Zip archive", "unpack it first"},
    {0, "\x89PNG", NULL, PICTURE},
    {0, "\xff\xd8\xff", ".jpg", PICTURE},
    {0, "BM", ".bmp", PICTURE},
    {0, "", ".wfm", "a scope's own .wfm file", "on the scope, save it as CSV"},
    {0, "", ".psdata", "a PicoScope session", EXPORT_CSV},
    {0, "", ".json", "JSON, not samples", "name the capture itself"},
    {0, "", ".tbc", "a .tbc file without its .tbc.json",
     "put that beside it, or for a _chroma.tbc name its luma twin"},
};

static bool has_extension(const Input *input, const char *extension)
{
    g_autofree char *path = g_ascii_strdown(input_path(input) ? input_path(input) : "", -1);
    return g_str_has_suffix(path, extension);
}

bool refuse_unsupported(const Input *input, Bytes head, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++)
        if (bytes_match(head, FILES[i].offset, FILES[i].signature) &&
            (!FILES[i].extension || has_extension(input, FILES[i].extension)))
            return !input_fail(input, error, "this is %s, which cannot be read; %s", FILES[i].what,
                               FILES[i].remedy);
    return false;
}

bool refuse_peak_detect(const Input *input, const char *place, GError **error)
{
    return input_fail(input, error,
                      "%s shows peak-detect or envelope data: pairs of extremes, not samples; set the "
                      "acquisition mode to Normal or Sample, and save it again",
                      place);
}

bool refuse_not_waveform(const Input *input, const char *place, GError **error)
{
    return input_fail(
        input, error,
        "%s shows a spectrum or a histogram, not samples in time; save the input channel itself", place);
}

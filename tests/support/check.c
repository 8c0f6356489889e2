#include "support/check.h"

void check_near(const char *what, double value, double truth, double tolerance, const char *file, int line)
{
    if (fabs(value - truth) <= tolerance)
        return;
    print_error("%s is %.10g, but the truth is %.10g ± %.3g\n", what, value, truth, tolerance);
    _fail(file, line);
}

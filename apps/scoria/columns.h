/* Text on standard output, in a label column and a wrapped column beside it. */
#pragma once

/* Prints `label`, then `text` from column `indent` on, broken at spaces to fit 80 columns. */
void print_columns(const char *label, int indent, const char *text);

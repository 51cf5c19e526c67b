#include "columns.h"

#include <stdio.h>
#include <string.h>

enum {
    LINE_WIDTH = 80
};

void print_columns(const char *label, int indent, const char *text)
{
    int column = printf("%s", label);
    if (column >= indent) {
        putchar('\n');
        column = 0;
    }
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%.*s", column < indent ? indent - column : 1, "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
}

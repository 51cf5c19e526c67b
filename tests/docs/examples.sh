#!/usr/bin/env bash
# Usage: examples.sh COMPILER
#
# Compiles every C example of the README and the docs against the public headers.
set -euo pipefail
cd "$(dirname "$0")/../.."

# An example is the body of a function, unless it is a whole function or program itself.
print_examples() {
    printf '#include "%s"\n' include/scoria/*.h tests/docs/context.h
    awk '
        /^```c$/ { line = 0; inside = 1; found++; next }
        !inside { next }
        /^```$/ { inside = 0; if (wrapped) print "return 0; }"; next }
        !line++ {
            wrapped = !/^(static |#include)/
            if (wrapped) print "int example_" found "(void) {"
            print "#line " FNR " \"" FILENAME "\""
        }
        { print }
        END { if (!found) print "#error no example was found" }
    ' README.md docs/*.md
}

print_examples | "$1" -std=c11 -I. -Iinclude -Wall -Werror -Wno-unused -fsyntax-only -x c -

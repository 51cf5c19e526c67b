/* The least that an isolator's program can be. */
#include <scoria/isolate.h>

int main(int argc, char **argv)
{
    return argc < 2 || !sco_isolator_serve(argv);
}

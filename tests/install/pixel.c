/* Usage: pixel PICTURE X Y. Prints its red, green, blue and alpha. */
#include <scoria/picture.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    sco_picture *picture = argc == 4 ? sco_picture_load(argv[1], NULL, NULL) : NULL;
    if (!picture)
        return EXIT_FAILURE;
    size_t index = strtoul(argv[3], NULL, 10) * picture->width + strtoul(argv[2], NULL, 10);
    const uint8_t *pixel = (const uint8_t *)picture->pixels + 4 * index;
    printf("%d %d %d %d\n", pixel[0], pixel[1], pixel[2], pixel[3]);
    sco_picture_destroy(picture);
}

/* The exact distribution of the distance from a site to a point of a triangle.
 *
 *     cc distances.c $(pkg-config --cflags --libs distdist) && ./a.out
 */
#include <distdist.h>
#include <stdio.h>

int main(void) {
    const double triangle[] = {1, 1, 10, 1, 3, 4}, site[] = {5, 0, 0}, at[] = {2, 3, 4, 5};
    double cdf[4], pdf[4];
    distdist_shape *zone = NULL;
    distdist_distance *distance = NULL;

    /* DISTDIST_OK is 0, so the first failure ends the chain. */
    const int failed = distdist_polygon_new(triangle, 3, &zone) || distdist_distance_new(zone, site, &distance) ||
                       distdist_distance_cdf(distance, at, 4, cdf) || distdist_distance_pdf(distance, at, 4, pdf);
    if (failed) {
        fprintf(stderr, "%s\n", distdist_last_error());
    } else {
        for (int i = 0; i < 4; i++) printf("distance %g: cdf %.6f, pdf %.6f\n", at[i], cdf[i], pdf[i]);
    }
    distdist_distance_free(distance);
    distdist_shape_free(zone);
    return failed;
}

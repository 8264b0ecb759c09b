/* Each way that a call about shapes fails, and that its outputs are then left alone. */
#include "check.h"

#define ABSURD ((size_t)-1)

static int refuse(const double *point, void *user) { return (void)point, (void)user, -7; }
static int never(const double *point, void *user) { return (void)point, (void)user, 0; }
static double undefined(double distance, void *user) { return (void)user, distance > 1 ? NAN : 0; }

static void constructors(distdist_shape *ball, distdist_shape *square) {
    const double bad[3] = {0, NAN, 0}, one[3] = {1, 1, 1};
    distdist_shape *out = ball;

    FAILS(distdist_polygon_new(NULL, 4, &out), POINTER, "`xy` is null");
    FAILS(distdist_polygon_new(SQUARE, 4, NULL), POINTER, "`out` is null");
    FAILS(distdist_polygon_new((const double *)((uintptr_t)SQUARE + 1), 3, &out), POINTER, "misaligned");
    FAILS(distdist_polygon_new(SQUARE, ABSURD, &out), LENGTH, "limit");
    FAILS(distdist_polygon_new(SQUARE, ABSURD / 2 + 5, &out), LENGTH, "limit");
    FAILS(distdist_polygon_new(SQUARE, DISTDIST_MAX_VERTICES + 1, &out), LENGTH, "limit");
    FAILS(distdist_polygon_new(SQUARE, 0, &out), GEOMETRY, "");
    FAILS(distdist_polygon_new(SQUARE, 2, &out), GEOMETRY, "");
    FAILS(distdist_polygon_new((double[]){0, 0, 1, 0, 1, INFINITY}, 3, &out), ARGUMENT, "`xy[5]` is inf");
    FAILS(distdist_polygon_new((double[]){0, 0, 2, 2, 2, 0, 0, 3}, 4, &out), GEOMETRY, "edge");
    FAILS(distdist_polygon_with_holes_new(SQUARE, 4, NULL, 1, &out), POINTER, "ring_sizes");
    FAILS(distdist_polygon_with_holes_new(SQUARE, 4, (size_t[]){5, ABSURD}, 2, &out), LENGTH, "ring_sizes");
    FAILS(distdist_polygon_in_space_new((double[]){0, 0, 0, 1, 0, 0, 1, 1, 1, 0, 1, 0}, 4, NULL, 0, &out), GEOMETRY,
          "off the plane");
    FAILS(distdist_point_new(bad, &out), ARGUMENT, "NaN");
    FAILS(distdist_disk_new(ORIGIN, 1, ORIGIN, &out), GEOMETRY, "normal");
    FAILS(distdist_ball_new(NULL, 1, &out), POINTER, "center");
    FAILS(distdist_ball_new(ORIGIN, NAN, &out), ARGUMENT, "radius");
    FAILS(distdist_ball_new(ORIGIN, -1, &out), GEOMETRY, "radius");
    FAILS(distdist_segment_new(one, one, &out), GEOMETRY, "");
    FAILS(distdist_polyline_new(one, 1, &out), GEOMETRY, "");
    FAILS(distdist_solid_new(one, 1, NULL, 3, (size_t[]){3}, 1, &out), POINTER, "indices");
    FAILS(distdist_union_new(NULL, NULL, 0, &out), GEOMETRY, "no parts");
    FAILS(distdist_union_new((distdist_shape *[]){ball, NULL}, NULL, 2, &out), POINTER, "parts[1]");
    FAILS(distdist_union_new((distdist_shape *[]){ball, square}, NULL, 2, &out), GEOMETRY, "weights");
    FAILS(distdist_union_new(&ball, (double[]){-1}, 1, &out), GEOMETRY, "weight");
    FAILS(distdist_monte_carlo_new(NULL, NULL, ORIGIN, one, 100, 0, &out), POINTER, "contains");
    FAILS(distdist_monte_carlo_new(refuse, NULL, ORIGIN, one, 100, 0, &out), CALLBACK, "-7");
    FAILS(distdist_monte_carlo_new(never, NULL, ORIGIN, one, ABSURD, 0, &out), LENGTH, "samples");
    FAILS(distdist_monte_carlo_new(never, NULL, one, ORIGIN, 100, 0, &out), GEOMETRY, "box");
    FAILS(distdist_earth_polygon_new((double[]){0, 0, 1, 0, 1, 100}, 3, NULL, 0, &out), GEOMETRY, "latitude");
    FAILS(distdist_earth_point_new((double[]){0, 91}, &out), GEOMETRY, "latitude");
    FAILS(distdist_earth_circle_new(ORIGIN, 1e6, &out), GEOMETRY, "radius");
    FAILS(distdist_earth_trace_new(NULL, 2, &out), POINTER, "lon_lat");
    FAILS(distdist_earth_at_depth_new(ball, 5, &out), GEOMETRY, "surface");
    FAILS(distdist_earth_embedded_new(NULL, &out), POINTER, "shape");
    CHECK(out == ball);
}

static void queries(distdist_shape *ball, distdist_shape *square) {
    const int l2 = DISTDIST_NORM_L2, cdf = DISTDIST_QUERY_CDF;
    const double at[2] = {2, 1};
    distdist_distance *d = NULL;
    double out[6] = {7, 7, 7, 7, 7, 7};
    int flag = 7;

    FAILS(distdist_distance_new(NULL, ORIGIN, &d), POINTER, "shape");
    FAILS(distdist_distance_new(ball, NULL, &d), POINTER, "site");
    FAILS(distdist_distance_new(ball, ORIGIN, NULL), POINTER, "out");
    FAILS(distdist_distance_new(ball, (double[]){0, 0, NAN}, &d), ARGUMENT, "site[2]");
    FAILS(distdist_distance_with_norm_new(ball, ORIGIN, 0, &d), ARGUMENT, "DISTDIST_NORM_");
    FAILS(distdist_distance_with_norm_new(ball, ORIGIN, DISTDIST_NORM_L1, &d), UNSUPPORTED, "l1");
    CHECK(d == NULL);

    OK(distdist_distance_new(ball, ORIGIN, &d));
    FAILS(distdist_distance_cdf(NULL, at, 2, out), POINTER, "distance");
    FAILS(distdist_distance_cdf(d, NULL, 2, out), POINTER, "at");
    FAILS(distdist_distance_cdf(d, at, 2, NULL), POINTER, "out");
    FAILS(distdist_distance_cdf(d, at, ABSURD, out), LENGTH, "limit");
    FAILS(distdist_distance_cdf(d, (double[]){1, NAN}, 2, out), ARGUMENT, "`at[1]` is NaN");
    FAILS(distdist_distance_sf(d, (double[]){NAN}, 1, out), ARGUMENT, "NaN");
    FAILS(distdist_distance_pdf(d, at, DISTDIST_MAX_LENGTH + 1, out), LENGTH, "limit");
    FAILS(distdist_distance_inverse_cdf(d, at, 2, out), ARGUMENT, "[0, 1]");
    FAILS(distdist_distance_bins(d, at, 1, out), ARGUMENT, "edges[1]");
    FAILS(distdist_distance_bins(d, at, ABSURD, out), LENGTH, "limit");
    FAILS(distdist_distance_support(NULL, out), POINTER, "distance");
    FAILS(distdist_distance_mean(d, NULL), POINTER, "out");
    FAILS(distdist_distance_variance(NULL, out), POINTER, "distance");
    FAILS(distdist_distance_expect(d, NULL, NULL, out), POINTER, "integrand");
    FAILS(distdist_distance_expect(d, undefined, NULL, out), CALLBACK, "NaN");
    distdist_distance_free(d);

    FAILS(distdist_shape_dimension(NULL, &flag), POINTER, "shape");
    FAILS(distdist_shape_overlaps(NULL, &flag), POINTER, "shape");
    FAILS(distdist_shape_measure(NULL, out), POINTER, "shape");
    FAILS(distdist_shape_sample(ball, 0, ABSURD / 3 + 1, out), LENGTH, "limit");
    FAILS(distdist_shape_confidence_band(ball, 0.9, out), UNSUPPORTED, "Monte Carlo");
    FAILS(distdist_shape_confidence_band(ball, 95, out), ARGUMENT, "confidence");
    FAILS(distdist_earth_to_cartesian((double[]){0, 0, 0, 0, 95, 0}, 2, out), GEOMETRY, "point 1");
    FAILS(distdist_shape_query(ball, l2, 99, ORIGIN, 1, at, 2, 1, out), ARGUMENT, "DISTDIST_QUERY_");
    FAILS(distdist_shape_query(ball, l2, cdf, ORIGIN, 1, at, 2, 0, out), ARGUMENT, "threads");
    FAILS(distdist_shape_query(ball, l2, cdf, ORIGIN, ABSURD / 2 + 1, at, 2, 1, out), LENGTH, "limit");
    /* Only the second site is off the square's plane. */
    FAILS(distdist_shape_query(square, DISTDIST_NORM_L1, cdf, (double[]){0, 0, 0, 0, 0, 1}, 2, at, 2, 1, out),
          UNSUPPORTED, "site 1");
    for (int i = 0; i < 6; i++) CHECK(out[i] == 7 && flag == 7);
}

void test_shape_errors(void) {
    distdist_shape *ball = NULL, *square = NULL;
    OK(distdist_ball_new(ORIGIN, 2, &ball));
    OK(distdist_polygon_new(SQUARE, 4, &square));
    constructors(ball, square);
    queries(ball, square);
    distdist_shape_free(ball);
    distdist_shape_free(square);
    distdist_shape_free(NULL);
    distdist_distance_free(NULL);

    FAILS(distdist_fail(DISTDIST_ERROR_MEMORY, "a binding's own"), MEMORY, "a binding's own");
    FAILS(distdist_fail(DISTDIST_ERROR_MODEL, distdist_last_error()), MODEL, "a binding's own");
    FAILS(distdist_fail(DISTDIST_OK, ""), ARGUMENT, "status");
}

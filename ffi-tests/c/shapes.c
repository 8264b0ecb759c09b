/* Every shape and every query, against closed forms. */
#include "check.h"

#define R DISTDIST_EARTH_RADIUS_KM

/* Frees the shape before asking, since the distribution must not need it. */
static double cdf(distdist_shape *shape, const double site[3], int norm, double at) {
    distdist_distance *distance = NULL;
    double value = NAN;
    OK(distdist_distance_with_norm_new(shape, site, norm, &distance));
    distdist_shape_free(shape);
    OK(distdist_distance_cdf(distance, &at, 1, &value));
    distdist_distance_free(distance);
    return value;
}

static int in_unit_ball(const double *p, void *user) {
    ++*(long *)user;
    return p[0] * p[0] + p[1] * p[1] + p[2] * p[2] <= 1;
}

static double power(double distance, void *user) { return pow(distance, *(double *)user); }

static void cartesian(void) {
    const double holed[] = {-2, -2, 2, -2, 2, 2, -2, 2, -1, -1, 1, -1, 1, 1, -1, 1};
    const double cube[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1};
    const size_t corners[] = {0, 3, 2, 1, 4, 5, 6, 7, 0, 1, 5, 4, 1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7};
    const size_t fours[] = {4, 4, 4, 4, 4, 4};
    const int l2 = DISTDIST_NORM_L2;
    distdist_shape *s = NULL;

    OK(distdist_polygon_new(SQUARE, 4, &s));
    NEAR(cdf(s, ORIGIN, l2, 1), PI / 16, 1e-14);
    OK(distdist_polygon_new(SQUARE, 4, &s));
    NEAR(cdf(s, ORIGIN, DISTDIST_NORM_L1, 1), 0.125, 1e-14);
    OK(distdist_polygon_new(SQUARE, 4, &s));
    NEAR(cdf(s, ORIGIN, DISTDIST_NORM_LINF, 1), 0.25, 1e-14);
    OK(distdist_polygon_with_holes_new(holed, 8, fours, 2, &s));
    NEAR(cdf(s, ORIGIN, l2, 2), (4 * PI - 4) / 12, 1e-14);
    OK(distdist_polygon_in_space_new((double[]){3, 0, 0, 3, 9, 0, 3, 9, 9, 3, 0, 9}, 4, NULL, 0, &s));
    NEAR(cdf(s, ORIGIN, l2, 5), 4 * PI / 81, 1e-13);
    OK(distdist_point_new((double[]){3, 4, 0}, &s));
    NEAR(cdf(s, ORIGIN, l2, 5), 1, 0);
    OK(distdist_disk_new(ORIGIN, 2, NULL, &s));
    NEAR(cdf(s, ORIGIN, DISTDIST_NORM_LINF, 1), 1 / PI, 1e-14);
    OK(distdist_disk_new((double[]){3, 0, 0}, 8, (double[]){7, 0, 0}, &s));
    NEAR(cdf(s, ORIGIN, l2, 5), 0.25, 1e-14);
    OK(distdist_segment_new((double[]){3, 0, 0}, (double[]){3, 8, 0}, &s));
    NEAR(cdf(s, ORIGIN, l2, 5), 0.5, 1e-14);
    OK(distdist_polyline_new((double[]){0, 0, 3, 0, 0, 0, 5, 0, 0}, 3, &s));
    NEAR(cdf(s, ORIGIN, l2, 4), 0.875, 1e-14);
    OK(distdist_surface_new(cube, 8, corners, 24, fours, 6, &s));
    NEAR(cdf(s, ORIGIN, l2, 0.5), PI / 32, 1e-13);
    OK(distdist_solid_new(cube, 8, corners, 24, fours, 6, &s));
    NEAR(cdf(s, ORIGIN, l2, 0.5), PI / 48, 1e-13);
    s = NULL;
    FAILS(distdist_solid_new(cube, 8, corners, 20, fours, 5, &s), GEOMETRY, "open");
    FAILS(distdist_surface_new(cube, 7, corners, 24, fours, 6, &s), GEOMETRY, "7");
    FAILS(distdist_surface_new(cube, 8, corners, 24, fours, 5, &s), LENGTH, "face_sizes");
    CHECK(s == NULL);
}

static void unions_and_samples(void) {
    distdist_shape *parts[2] = {NULL, NULL}, *s = NULL;
    double value = 0, points[2][30];
    int flag = -1;
    long calls = 0;
    OK(distdist_disk_new(ORIGIN, 1, NULL, &parts[0]));
    OK(distdist_disk_new((double[]){9, 0, 0}, 2, NULL, &parts[1]));
    OK(distdist_union_new(parts, NULL, 2, &s));
    OK(distdist_shape_overlaps(s, &flag));
    CHECK(flag == 0);
    OK(distdist_shape_dimension(s, &flag));
    CHECK(flag == 2);
    OK(distdist_shape_measure(s, &value));
    NEAR(value, 5 * PI, 1e-15);
    NEAR(cdf(s, ORIGIN, DISTDIST_NORM_L2, 5), 0.2, 1e-14);
    OK(distdist_union_new((distdist_shape *[]){parts[0], parts[0]}, NULL, 2, &s));
    OK(distdist_shape_overlaps(s, &flag));
    CHECK(flag == 1);
    distdist_shape_free(s);

    OK(distdist_shape_sample(parts[1], 7, 10, points[0]));
    OK(distdist_shape_sample(parts[1], 7, 10, points[1]));
    CHECK(memcmp(points[0], points[1], sizeof points[0]) == 0 && points[0][0] != points[0][3]);
    for (int i = 0; i < 30; i += 3) CHECK(hypot(points[0][i] - 9, points[0][i + 1]) <= 2 && points[0][i + 2] == 0);

    OK(distdist_union_new(parts, (double[]){3, 1}, 2, &s));
    distdist_shape_free(parts[0]);
    distdist_shape_free(parts[1]);
    NEAR(cdf(s, ORIGIN, DISTDIST_NORM_L2, 5), 0.75, 1e-14);

    OK(distdist_monte_carlo_new(in_unit_ball, &calls, (double[]){-1, -1, -1}, (double[]){1, 1, 1}, 10000, 1, &s));
    OK(distdist_shape_confidence_band(s, 0.99, &value));
    CHECK(calls > 10000 && value < 0.03 && fabs(cdf(s, ORIGIN, DISTDIST_NORM_L2, 0.5) - 0.125) < value);
}

static void on_the_earth(void) {
    const double pole[3] = {0, 90, 0};
    const int l2 = DISTDIST_NORM_L2;
    distdist_shape *s = NULL, *placed = NULL;
    double xyz[6] = {90, 0, 10, 0, 90, 0};

    /* An octant, seen from its corner. */
    OK(distdist_earth_polygon_new((double[]){0, 0, 90, 0, 0, 90}, 3, NULL, 0, &s));
    NEAR(cdf(s, pole, l2, 3000), 1 - cos(3000 / R), 1e-12);
    OK(distdist_earth_circle_new(pole, 2000, &s));
    NEAR(cdf(s, pole, l2, 1000), (1 - cos(1000 / R)) / (1 - cos(2000 / R)), 1e-12);
    OK(distdist_earth_trace_new((double[]){0, 0, 4, 0, 10, 0}, 3, &s));
    NEAR(cdf(s, ORIGIN, l2, R * PI / 180), 0.1, 1e-12);
    OK(distdist_earth_point_new(ORIGIN, &s));
    OK(distdist_earth_at_depth_new(s, 10, &placed));
    NEAR(cdf(s, ORIGIN, l2, 9.99), 1, 0);
    NEAR(cdf(placed, ORIGIN, l2, 9.99), 0, 0);

    OK(distdist_earth_to_cartesian(xyz, 2, xyz));
    CHECK(xyz[0] == 0 && xyz[1] == R - 10 && xyz[5] == R);
    OK(distdist_ball_new(xyz, 2, &s));
    OK(distdist_earth_embedded_new(s, &placed));
    distdist_shape_free(s);
    NEAR(cdf(placed, (double[]){90, 0, 10}, l2, 1), 0.125, 1e-12);
}

/* A fault of 30 by 12 whose ruptures are 10 long: half of them pass its middle, and the others end up to 5 short. */
static void floating_ruptures(void) {
    const double a[3] = {4, -15, -3}, b[3] = {4, 15, -3}, size[2] = {10, 12}, degree_km = R * PI / 180;
    const double west[3] = {-15 / degree_km, 0, 0}, east[3] = {15 / degree_km, 0, 0};
    const int l2 = DISTDIST_NORM_L2, rrup = DISTDIST_INPUT_RRUP, rjb = DISTDIST_INPUT_RJB;
    double corners[12] = {0, 0, 1, 0.3, 0, 1, 0.3, 0, 13, 0, 0.00007, 13}, area = 0;
    distdist_shape *s = NULL;

    OK(distdist_floating_rupture_new(a, b, 90, 12, size, rrup, &s));
    NEAR(cdf(s, ORIGIN, l2, 5), 0.5, 0);
    OK(distdist_floating_rupture_new(a, b, 90, 12, size, rjb, &s));
    NEAR(cdf(s, ORIGIN, l2, 5), 0.8, 1e-14);
    OK(distdist_earth_floating_rupture_new(west, east, 60, 12, (double[]){0, 4}, rjb, &s));
    NEAR(cdf(s, (double[]){0, 0, 0}, l2, 2), 4 * PI / 2 / 120, 1e-11);
    OK(distdist_earth_floating_rupture_new(west, east, 90, 12, (double[]){30, 4}, rrup, &s));
    NEAR(cdf(s, (double[]){0, 0, 6}, l2, 0), 0.5, 1e-11);
    OK(distdist_earth_fault_plane_new(corners, &s));
    OK(distdist_shape_measure(s, &area));
    NEAR(area, 12 * (R - 7) * sin(0.3 * PI / 180), 1e-6);
    distdist_shape_free(s);

    s = NULL;
    corners[10] = 0.02;
    FAILS(distdist_earth_fault_plane_new(corners, &s), GEOMETRY, "off the plane");
    FAILS(distdist_floating_rupture_new(a, b, 90, 11, size, rrup, &s), GEOMETRY, "the rupture's width");
    FAILS(distdist_floating_rupture_new(a, b, NAN, 12, size, rrup, &s), ARGUMENT, "dip_deg");
    FAILS(distdist_floating_rupture_new(a, b, 90, 12, size, DISTDIST_INPUT_RX, &s), ARGUMENT, "metric");
    FAILS(distdist_earth_floating_rupture_new(west, east, 90, 12, NULL, rjb, &s), POINTER, "rupture_km");
    CHECK(s == NULL);
}

/* From the centre of a ball of radius 2, the CDF is d^3 / 8. */
static void queries(void) {
    distdist_shape *ball = NULL;
    distdist_distance *d = NULL;
    double at[100], out[100], exponent = 3;
    OK(distdist_ball_new(ORIGIN, 2, &ball));
    OK(distdist_distance_new(ball, ORIGIN, &d));

    for (int i = 0; i < 100; i++) at[i] = (i * 37 % 100) / 50.0;
    OK(distdist_distance_cdf(d, at, 100, out));
    for (int i = 0; i < 100; i++) NEAR(out[i], pow(at[i], 3) / 8, 1e-14);
    OK(distdist_distance_cdf(d, at, 100, at));
    CHECK(memcmp(at, out, sizeof at) == 0);
    OK(distdist_distance_cdf(d, NULL, 0, NULL));

    OK(distdist_distance_sf(d, (double[]){-INFINITY, 1, INFINITY}, 3, out));
    CHECK(out[0] == 1 && out[2] == 0);
    NEAR(out[1], 0.875, 1e-14);
    OK(distdist_distance_pdf(d, (double[]){1}, 1, out));
    NEAR(out[0], 0.375, 1e-14);
    OK(distdist_distance_inverse_cdf(d, (double[]){0.125}, 1, out));
    NEAR(out[0], 1, 1e-12);
    OK(distdist_distance_bins(d, (double[]){0, 1, INFINITY}, 2, out));
    NEAR(out[0], 0.125, 1e-14);
    NEAR(out[1], 0.875, 1e-14);
    OK(distdist_distance_support(d, out));
    CHECK(out[0] == 0 && out[1] == 2);
    OK(distdist_distance_mean(d, out));
    NEAR(out[0], 1.5, 1e-11);
    OK(distdist_distance_variance(d, out));
    NEAR(out[0], 0.15, 1e-10);
    OK(distdist_distance_expect(d, power, &exponent, out));
    NEAR(out[0], 4, 1e-10);

    const double sites[] = {0, 0, 0, 0, 0, 9, 0.5, 0, 0};
    OK(distdist_shape_query(ball, DISTDIST_NORM_L2, DISTDIST_QUERY_BINS, sites, 3, (double[]){0, 1, 5}, 2, 1, out));
    const double expected[] = {0.125, 0.875, 0, 0, 0.125, 0.875};
    for (int i = 0; i < 6; i++) NEAR(out[i], expected[i], 1e-14);
    distdist_distance_free(d);
    distdist_shape_free(ball);
}

void test_shapes(void) {
    cartesian();
    unions_and_samples();
    on_the_earth();
    floating_ruptures();
    queries();
}

/* The disaggregation of two point sources, and how it fails. */
#include "check.h"

#define TOLERANCE 1e-3

static void errors(const distdist_hazard *hazard, distdist_disaggregation_request *request) {
    distdist_disaggregation_request *other = NULL;
    distdist_disaggregation *d = NULL;
    FAILS(distdist_disaggregation_request_new("PGA", 0, 0.2, &other), ARGUMENT, "DISTDIST_TARGET_");
    FAILS(distdist_disaggregation_request_new("PGA", DISTDIST_TARGET_PROBABILITY, 2, &other), ARGUMENT, "probab");
    FAILS(distdist_disaggregation_request_set_edges(request, DISTDIST_AXIS_SOURCE, LEVELS, 3), ARGUMENT, "axis");
    FAILS(distdist_disaggregation_request_set_edges(request, DISTDIST_AXIS_EPSILON, (double[]){2, 1}, 2), ARGUMENT, "");
    FAILS(distdist_disaggregation_request_set_bin_width(request, DISTDIST_AXIS_DISTANCE, 0), ARGUMENT, "");
    FAILS(distdist_disaggregation_request_set_distance(request, DISTDIST_INPUT_VS30), ARGUMENT, "vs30");
    FAILS(distdist_disaggregation_request_set_epsilon(request, 0), ARGUMENT, "DISTDIST_EPSILON_");
    FAILS(distdist_disaggregation_new(hazard, 1, request, &d), LENGTH, "`site` is 1");
    FAILS(distdist_disaggregation_new(hazard, 0, NULL, &d), POINTER, "request");
    OK(distdist_disaggregation_request_new("PGA", DISTDIST_TARGET_PROBABILITY, 0.9, &other));
    FAILS(distdist_disaggregation_new(hazard, 0, other, &d), NO_SOLUTION, "0.9");
    distdist_disaggregation_request_free(other);
    OK(distdist_disaggregation_request_new("PGA", DISTDIST_TARGET_INTERPOLATED_PROBABILITY, 1e-6, &other));
    FAILS(distdist_disaggregation_new(hazard, 0, other, &d), NO_SOLUTION, "curve ends");
    distdist_disaggregation_request_free(other);
    CHECK(d == NULL);
}

static void nothing_exceeds(void) {
    distdist_job *job = simple_job();
    distdist_hazard *hazard = NULL;
    distdist_disaggregation_request *request = NULL;
    distdist_disaggregation *d = NULL;
    distdist_bin bin;
    size_t n = 7;
    OK(distdist_job_set_truncation(job, 2));
    OK(distdist_hazard_new(job, 1, &hazard));
    OK(distdist_disaggregation_request_new("PGA", DISTDIST_TARGET_LEVEL, 5, &request));
    OK(distdist_disaggregation_new(hazard, 0, request, &d));
    OK(distdist_disaggregation_bin_count(d, DISTDIST_AXIS_SOURCE, &n));
    CHECK(n == 0);
    FAILS(distdist_disaggregation_mean(d, &bin), NO_SOLUTION, "no earthquake");
    distdist_job_free(job);
    distdist_hazard_free(hazard);
    distdist_disaggregation_request_free(request);
    distdist_disaggregation_free(d);
}

void test_disaggregation(void) {
    const double near = 0.01 * cornell_sf(0.2, 6, 20), far = 0.02 * cornell_sf(0.2, 7, 45), total = near + far;
    const int all = DISTDIST_AXIS_SOURCE + DISTDIST_AXIS_REGION + DISTDIST_AXIS_MAGNITUDE + DISTDIST_AXIS_DISTANCE +
                    DISTDIST_AXIS_EPSILON;
    distdist_job *job = simple_job();
    distdist_source *source = point_source("far", "slab", 45, 7, 0.02);
    distdist_hazard *hazard = NULL;
    distdist_disaggregation_request *request = NULL;
    distdist_disaggregation *d = NULL;
    distdist_bin bins[2];
    const char *measure = "";
    double value = 0;
    size_t n = 0;
    OK(distdist_job_add_source(job, source));
    OK(distdist_hazard_new(job, 1, &hazard));
    OK(distdist_disaggregation_request_new("PGA", DISTDIST_TARGET_PROBABILITY, -expm1(-50 * total), &request));
    OK(distdist_disaggregation_request_set_edges(request, DISTDIST_AXIS_MAGNITUDE, (double[]){5, 6, 6.5}, 3));
    OK(distdist_disaggregation_request_set_bin_width(request, DISTDIST_AXIS_DISTANCE, 25));
    OK(distdist_disaggregation_request_set_distance(request, DISTDIST_INPUT_RHYPO));
    OK(distdist_disaggregation_request_set_epsilon(request, DISTDIST_EPSILON_THRESHOLD));
    errors(hazard, request);
    OK(distdist_disaggregation_new(hazard, 0, request, &d));
    distdist_source_free(source);
    distdist_job_free(job);
    distdist_hazard_free(hazard);
    distdist_disaggregation_request_free(request);

    OK(distdist_disaggregation_measure(d, &measure));
    CHECK(strcmp(measure, "PGA") == 0);
    OK(distdist_disaggregation_level(d, &value));
    NEAR(value, 0.2, TOLERANCE);
    distdist_estimate estimate;
    OK(distdist_disaggregation_estimate(d, &estimate));
    CHECK(estimate.level == value && estimate.error > 0 && estimate.error < TOLERANCE && estimate.meets_tolerance);
    OK(distdist_disaggregation_probability(d, &value));
    NEAR(value, -expm1(-50 * total), TOLERANCE);

    OK(distdist_disaggregation_mean(d, bins));
    NEAR(bins[0].rate, total, TOLERANCE);
    NEAR(bins[0].mean_magnitude, (6 * near + 7 * far) / total, TOLERANCE);
    NEAR(bins[0].mean_distance_km, (20 * near + 45 * far) / total, TOLERANCE);
    CHECK(!bins[0].source && !bins[0].region && bins[0].magnitude[0] == -INFINITY && bins[0].epsilon[1] == INFINITY);
    OK(distdist_disaggregation_mode(d, DISTDIST_AXIS_SOURCE, bins));
    CHECK(strcmp(bins[0].source, far > near ? "far" : "a") == 0);

    OK(distdist_disaggregation_bin_count(d, all, &n));
    CHECK(n == 2);
    OK(distdist_disaggregation_bins(d, all, bins, 2));
    FAILS(distdist_disaggregation_bins(d, 0, bins, 2), LENGTH, "1 bins");
    FAILS(distdist_disaggregation_bins(d, 32, bins, 2), ARGUMENT, "axes");
    CHECK(bins[0].magnitude[0] == 6 && bins[0].magnitude[1] == 6.5 && bins[1].magnitude[1] == INFINITY);
    CHECK(bins[1].distance_km[0] == 25 && bins[1].distance_km[1] == 50 && strcmp(bins[1].region, "slab") == 0);
    CHECK(bins[0].epsilon[0] == 0 && bins[0].epsilon[1] == 1);
    NEAR(bins[0].share, near / total, TOLERANCE);
    NEAR(normal_sf(bins[0].mean_epsilon), cornell_sf(0.2, 6, 20), TOLERANCE);
    distdist_disaggregation_free(d);
    nothing_exceeds();
}

/* Tests of the C interface. Expected values are closed forms, or sums made here. Run it in ffi-tests/data.
 * With the argument "serial" or "threads" it runs only that part. */
#include "check.h"

const double ORIGIN[3] = {0, 0, 0};
const double SQUARE[8] = {0, 0, 2, 0, 2, 2, 0, 2};
const double LEVELS[3] = {0.05, 0.2, 0.5};

static int checks, failures;

void check(int passed, const char *what, const char *file, int line) {
    checks++;
    if (!passed) {
        failures++;
        fprintf(stderr, "%s:%d: %s\n", file, line, what);
    }
}

void check_near(double actual, double expected, double tolerance, const char *what, const char *file, int line) {
    char text[500];
    snprintf(text, sizeof text, "%s is %.17g, not %.17g", what, actual, expected);
    check(fabs(actual - expected) <= tolerance * (expected == 0 ? 1 : fabs(expected)), text, file, line);
}

void check_status(distdist_status actual, distdist_status expected, const char *words, const char *file, int line) {
    char text[1000];
    snprintf(text, sizeof text, "status %d \"%s\", not %d \"%s\"", actual, distdist_last_error(), expected, words);
    check(actual == expected && strstr(distdist_last_error(), words), text, file, line);
}

double normal_sf(double z) { return 0.5 * erfc(z / sqrt(2)); }

static double cornell_ln_median(double magnitude, double km) {
    return -0.152 + 0.859 * magnitude - 1.803 * log(km + 25);
}

double cornell_sf(double level, double magnitude, double distance_km) {
    return normal_sf((log(level) - cornell_ln_median(magnitude, distance_km)) / 0.57);
}

int cornell(const distdist_scenario *scenario, void *user, double *ln_median, double *sigma) {
    if (user) ++*(long *)user;
    *ln_median = cornell_ln_median(scenario->magnitude, scenario->rrup_km);
    *sigma = 0.57;
    return 0;
}

distdist_source *point_source(const char *id, const char *region, double x_km, double magnitude, double rate) {
    distdist_shape *point = NULL;
    distdist_magnitudes *magnitudes = NULL;
    distdist_source *source = NULL;
    OK(distdist_point_new((double[]){x_km, 0, 0}, &point));
    OK(distdist_arbitrary_magnitudes_new(&magnitude, &rate, 1, &magnitudes));
    OK(distdist_source_new(id, region, point, magnitudes, &source));
    distdist_shape_free(point);
    distdist_magnitudes_free(magnitudes);
    return source;
}

distdist_job *empty_job(void) {
    distdist_job *job = NULL;
    distdist_gmm *gmm = NULL;
    OK(distdist_job_new(50, &job));
    OK(distdist_gmm_new("Cornell1979", &gmm));
    OK(distdist_job_set_gmms(job, NULL, &gmm, NULL, 1));
    OK(distdist_job_set_levels(job, "PGA", LEVELS, 3));
    OK(distdist_job_set_sites(job, ORIGIN, 1));
    distdist_gmm_free(gmm);
    return job;
}

distdist_job *simple_job(void) {
    distdist_job *job = empty_job();
    distdist_source *source = point_source("a", NULL, 20, 6, 0.01);
    OK(distdist_job_add_source(job, source));
    distdist_source_free(source);
    return job;
}

int main(int argc, char **argv) {
    const char *part = argc > 1 ? argv[1] : "";
    char version[40];
    snprintf(version, sizeof version, "%d.%d.%d", DISTDIST_VERSION_MAJOR, DISTDIST_VERSION_MINOR,
             DISTDIST_VERSION_PATCH);
    CHECK(strcmp(distdist_version(), version) == 0);
    CHECK(distdist_version_number() == DISTDIST_VERSION_NUMBER);
    CHECK(strcmp(distdist_last_error(), "") == 0);

    if (strcmp(part, "threads") != 0) {
        test_shapes();
        test_shape_errors();
        test_hazard();
        test_logic_trees();
        test_faults();
        test_disaggregation();
        test_files();
        test_hazard_errors();
    }
    if (strcmp(part, "serial") != 0) test_threads();
    if (!failures) printf("%d checks passed\n", checks);
    return failures > 0;
}

/* Jobs read from ffi-tests/data. */
#include "check.h"

#define TOLERANCE 1e-3

static void native(void) {
    distdist_job *job = NULL;
    distdist_hazard *hazard = NULL;
    distdist_disaggregation_request *request = NULL;
    distdist_disaggregation *d = NULL;
    distdist_source *source = point_source("more", NULL, 1, 5, 1);
    const char *const *texts = NULL;
    const double *numbers = NULL;
    size_t n = 0;
    double out[4];
    OK(distdist_job_read("job.toml", (const char *[]){"years = 10"}, 1, 0, &job));
    FAILS(distdist_job_add_source(job, source), MODEL, "file");
    OK(distdist_hazard_new(job, 1, &hazard));

    OK(distdist_hazard_years(hazard, out));
    CHECK(out[0] == 10);
    OK(distdist_hazard_site_names(hazard, &texts, &n));
    CHECK(n == 2 && strcmp(texts[0], "") == 0 && strcmp(texts[1], "Dam") == 0);
    OK(distdist_hazard_sites(hazard, &numbers, &n));
    CHECK(n == 2 && numbers[2] == 20 && numbers[3] == 10);
    OK(distdist_hazard_measures(hazard, &texts, &n));
    CHECK(n == 1 && strcmp(texts[0], "PGA") == 0);
    OK(distdist_hazard_levels(hazard, texts[0], &numbers, &n));
    CHECK(n == 2 && numbers[1] == 0.2);
    OK(distdist_hazard_quantiles(hazard, &numbers, &n));
    CHECK(n == 1 && numbers[0] == 0.5);
    OK(distdist_hazard_probabilities(hazard, "PGA", DISTDIST_MEAN, out, 4));
    NEAR(out[3], -expm1(-0.1 * cornell_sf(0.2, 6, 10)), TOLERANCE);
    OK(distdist_hazard_map_probabilities(hazard, &numbers, &n));
    CHECK(n == 1 && numbers[0] == 0.02);
    OK(distdist_hazard_design_levels(hazard, "PGA", 0.5, DISTDIST_METHOD_DEFAULT, numbers, n, out, NULL, 2));
    NEAR(-expm1(-0.1 * cornell_sf(out[1], 6, 10)), 0.02, 3 * TOLERANCE);

    OK(distdist_job_disaggregation_count(job, &n));
    CHECK(n == 1);
    FAILS(distdist_disaggregation_request_from_job_new(job, 1, &request), LENGTH, "index");
    OK(distdist_disaggregation_request_from_job_new(job, 0, &request));
    OK(distdist_disaggregation_new(hazard, 1, request, &d));
    OK(distdist_disaggregation_probability(d, out));
    NEAR(out[0], -expm1(-0.1 * cornell_sf(0.3, 6, 10)), TOLERANCE);
    distdist_hazard_free(hazard);

    /* Other sites do not take the names of the file's. */
    OK(distdist_job_set_sites(job, (double[]){5, 0, 6, 0}, 2));
    OK(distdist_hazard_new(job, 1, &hazard));
    OK(distdist_hazard_site_names(hazard, &texts, &n));
    CHECK(n == 2 && strcmp(texts[1], "") == 0);
    OK(distdist_hazard_rates(hazard, "PGA", out, 4));
    NEAR(out[1], 0.01 * cornell_sf(0.2, 6, 15), TOLERANCE);
    distdist_job_free(job);
    distdist_hazard_free(hazard);
    distdist_disaggregation_request_free(request);
    distdist_disaggregation_free(d);
    distdist_source_free(source);
}

/* The file has a point source 10 km below its site, and a fault. */
static void openquake(void) {
    distdist_job *job = NULL;
    distdist_gmm *gmm = NULL;
    distdist_hazard *hazard = NULL;
    const char *const *texts = NULL;
    size_t n = 0;
    double out[2];
    FAILS(distdist_job_read("job.ini", NULL, 0, 0, &job), FILE, "BinomialTOM");
    OK(distdist_job_read("job.ini", NULL, 0, DISTDIST_READ_SKIP_UNSUPPORTED, &job));
    OK(distdist_gmm_callback_new("mine", cornell, NULL, NULL, (int[]){DISTDIST_INPUT_RRUP}, 1, 0, &gmm));
    OK(distdist_job_set_gmms(job, NULL, &gmm, NULL, 1));
    OK(distdist_hazard_new(job, 1, &hazard));
    OK(distdist_hazard_warnings(hazard, &texts, &n));
    CHECK(n >= 2 && strstr(texts[0], "left out") && strstr(texts[0], "fault") && strstr(texts[1], "null region"));
    distdist_hazard_free(hazard);

    OK(distdist_job_set_gmms(job, "Active Shallow Crust", &gmm, NULL, 1));
    OK(distdist_job_set_truncation(job, INFINITY));
    OK(distdist_hazard_new(job, 1, &hazard));
    OK(distdist_hazard_probabilities(hazard, "PGA", DISTDIST_MEAN, out, 2));
    NEAR(out[1], -expm1(-0.5 * cornell_sf(0.4, 6, 10)), TOLERANCE);
    /* Halfway between 0.1 g and 0.4 g in logarithms, which is not where the true curve has this probability. */
    const double halfway = sqrt(out[0] * out[1]);
    OK(distdist_hazard_design_levels(hazard, "PGA", DISTDIST_MEAN, DISTDIST_METHOD_DEFAULT, &halfway, 1, out, NULL, 1));
    NEAR(out[0], 0.2, 1e-9);
    distdist_gmm_free(gmm);
    distdist_job_free(job);
    distdist_hazard_free(hazard);
}

void test_files(void) {
    distdist_job *job = NULL;
    distdist_gmm *gmm = NULL;
    FAILS(distdist_job_read("absent.toml", NULL, 0, 0, &job), FILE, "absent.toml");
    FAILS(distdist_job_read("\xff.toml", NULL, 0, 0, &job), FILE, ".toml");
    FAILS(distdist_job_read(NULL, NULL, 0, 0, &job), POINTER, "path");
    FAILS(distdist_job_read("job.toml", NULL, 0, 2, &job), ARGUMENT, "flags");
    FAILS(distdist_job_read("job.toml", (const char *[]){"years"}, 1, 0, &job), ARGUMENT, "key=value");
    FAILS(distdist_job_read("job.toml", (const char *[]){NULL}, 1, 0, &job), POINTER, "overrides[0]");
    FAILS(distdist_job_read("job.toml", (const char *[]){"yeers=1"}, 1, 0, &job), FILE, "years");
    FAILS(distdist_gmm_table_read("job.ini", &gmm), FILE, "job.ini");
    CHECK(job == NULL && gmm == NULL);
    native();
    openquake();
}

/* Each way that a call about hazard fails, and that its outputs and handles are then left alone. */
#include "check.h"

#define ABSURD ((size_t)-1)

static int refuse(const distdist_scenario *scenario, void *user, double *ln_median, double *sigma) {
    return *(int *)user ? *(int *)user : cornell(scenario, NULL, ln_median, sigma);
}

static void must_not_release(void *user) { CHECK(user == NULL); }

static void sources(void) {
    distdist_magnitudes *m = NULL;
    distdist_source *source = NULL;
    distdist_shape *zone = NULL, *twice = NULL;
    distdist_job *job = empty_job();
    const double plane[3] = {0, 90, 0};
    FAILS(distdist_gutenberg_richter_new(0.1, NAN, 5, 7, &m), ARGUMENT, "`b` is NaN");
    FAILS(distdist_gutenberg_richter_new(0.1, 1, 7, 5, &m), MODEL, "");
    FAILS(distdist_gutenberg_richter_binned_new(3, 1, 5, 7, 0, &m), MODEL, "width");
    FAILS(distdist_incremental_magnitudes_new(5, 0.1, LEVELS, ABSURD, &m), LENGTH, "rates");
    FAILS(distdist_arbitrary_magnitudes_new((double[]){6}, (double[]){-1}, 1, &m), MODEL, "rate");
    FAILS(distdist_youngs_coppersmith_new(0.1, 1, 7, 5, 0.1, &m), MODEL, "");
    FAILS(distdist_youngs_coppersmith_moment_new(1e17, 1, 5, 7, 0.1, NULL), POINTER, "out");
    CHECK(m == NULL);

    OK(distdist_gutenberg_richter_new(0.1, 1, 5, 7, &m));
    OK(distdist_earth_polygon_new(SQUARE, 4, NULL, 0, &zone));
    OK(distdist_union_new((distdist_shape *[]){zone, zone}, NULL, 2, &twice));
    FAILS(distdist_source_new(NULL, NULL, zone, m, &source), POINTER, "id");
    FAILS(distdist_source_new("\xff", NULL, zone, m, &source), ARGUMENT, "UTF-8");
    FAILS(distdist_source_new("a", NULL, zone, NULL, &source), POINTER, "magnitudes");
    FAILS(distdist_source_new("a", NULL, twice, m, &source), MODEL, "overlap");
    CHECK(source == NULL);

    source = point_source("flat", NULL, 20, 6, 0.01);
    FAILS(distdist_source_set_depths(source, (double[]){5, 9}, (double[]){0.5, 0.6}, 2), MODEL, "1.1");
    FAILS(distdist_source_set_depths(NULL, LEVELS, NULL, 1), POINTER, "source");
    FAILS(distdist_source_set_depth_range(source, 9, 5), MODEL, "");
    FAILS(distdist_source_set_ruptures(source, "WC1984", 1, 0, 20, plane, NULL, 1), ARGUMENT, "WC1994");
    FAILS(distdist_source_set_ruptures(source, "WC1994", 1, 0, 20, (double[]){0, 100, 0}, NULL, 1), MODEL, "dip");
    OK(distdist_source_set_ruptures(source, "WC1994", 1, 0, 20, plane, NULL, 1));
    FAILS(distdist_job_add_source(job, source), MODEL, "source \"flat\": finite ruptures");
    distdist_source_free(source);
    OK(distdist_source_new("deep", NULL, zone, m, &source));
    OK(distdist_source_set_ruptures(source, "WC1994", 1, 2, 20, plane, NULL, 1));
    FAILS(distdist_job_add_source_model(job, "m", 1, &source, 1), MODEL, "layer");
    distdist_magnitudes_free(m);
    distdist_source_free(source);
    distdist_shape_free(zone);
    distdist_shape_free(twice);
    distdist_job_free(job);
}

static void models(void) {
    distdist_gmm *gmm = NULL;
    distdist_job *job = simple_job();
    distdist_hazard *hazard = NULL;
    const int rrup = DISTDIST_INPUT_RRUP;
    double out[2] = {7, 7};
    int code = 42;
    FAILS(distdist_gmm_new("BoreEtAl2014", &gmm), ARGUMENT, "BooreEtAl2014");
    FAILS(distdist_gmm_names(NULL, NULL), POINTER, "out");
    FAILS(distdist_gmm_table_new("t", rrup, (double[]){-2, 5, 10, 0.1, 0.5}, 1, &gmm), ARGUMENT, "period");
    FAILS(distdist_gmm_table_new("t", rrup, (double[]){0, 5, 10, -0.1, 0.5}, 1, &gmm), MODEL, "median");
    FAILS(distdist_gmm_callback_new("c", NULL, &code, must_not_release, &rrup, 1, 0, &gmm), POINTER, "predict");
    FAILS(distdist_gmm_callback_new("c", refuse, &code, must_not_release, &code, 1, 0, &gmm), ARGUMENT,
          "DISTDIST_INPUT_");
    FAILS(distdist_gmm_callback_new("c", refuse, &code, must_not_release, &rrup, 1, 2, &gmm), ARGUMENT, "threading");
    CHECK(gmm == NULL);

    OK(distdist_gmm_callback_new("forgetful", cornell, NULL, NULL, NULL, 0, 0, &gmm));
    OK(distdist_job_set_gmms(job, NULL, &gmm, NULL, 1));
    FAILS(distdist_hazard_new(job, 1, &hazard), CALLBACK, "not declared");
    distdist_gmm_free(gmm);

    OK(distdist_gmm_callback_new("moody", refuse, &code, NULL, &rrup, 1, 0, &gmm));
    FAILS(distdist_gmm_predict(gmm, "PGA", 6, NULL, NULL, 0, &out[0], &out[1]), MODEL, "rrup");
    FAILS(distdist_gmm_predict(gmm, "PGA", 6, &rrup, LEVELS, 1, &out[0], &out[1]), CALLBACK, "returned 42");
    OK(distdist_job_set_gmms(job, NULL, &gmm, NULL, 1));
    FAILS(distdist_hazard_new(job, 1, &hazard), CALLBACK, "\"moody\": it returned 42 for PGA at magnitude 6");
    CHECK(hazard == NULL);
    code = 0;
    OK(distdist_hazard_new(job, 1, &hazard));
    code = -1;
    FAILS(distdist_hazard_design_levels(hazard, "PGA", DISTDIST_MEAN, 0, LEVELS, 1, out, NULL, 1), CALLBACK,
          "returned -1");
    CHECK(out[0] == 7 && out[1] == 7);
    distdist_gmm_free(gmm);
    distdist_job_free(job);
    distdist_hazard_free(hazard);
}

static void incomplete_jobs(void) {
    distdist_job *job = NULL;
    distdist_hazard *hazard = NULL;
    distdist_source *source = point_source("a", NULL, 20, 6, 0.01);
    FAILS(distdist_job_new(0, &job), MODEL, "");
    OK(distdist_job_new(1, &job));
    FAILS(distdist_job_set_site_condition(job, DISTDIST_INPUT_VS30, (double[]){760}, 1), LENGTH, "0 sites");
    FAILS(distdist_hazard_new(job, 1, &hazard), MODEL, "sites");
    OK(distdist_job_set_sites(job, ORIGIN, 1));
    FAILS(distdist_hazard_new(job, 1, &hazard), MODEL, "measures");
    OK(distdist_job_set_levels(job, "PGA", LEVELS, 3));
    FAILS(distdist_hazard_new(job, 1, &hazard), MODEL, "source");
    OK(distdist_job_add_source(job, source));
    FAILS(distdist_hazard_new(job, 1, &hazard), MODEL, "ground-motion");
    distdist_job_free(job);

    job = simple_job();
    OK(distdist_job_set_levels(job, "SA(1.0)", LEVELS, 3));
    FAILS(distdist_hazard_new(job, 1, &hazard), UNSUPPORTED, "Cornell1979");
    distdist_job_free(job);
    job = empty_job();
    OK(distdist_job_add_source_model(job, "half", 0.5, &source, 1));
    FAILS(distdist_hazard_new(job, 1, &hazard), MODEL, "0.5");
    distdist_job_free(job);
    distdist_source_free(source);
    CHECK(hazard == NULL);
}

static void setters_and_results(void) {
    distdist_job *job = simple_job();
    distdist_hazard *hazard = NULL;
    const double *list = NULL;
    size_t n = 7;
    double out[3] = {7, 7, 7};
    FAILS(distdist_job_set_levels(job, "PGB", LEVELS, 3), ARGUMENT, "PGB");
    FAILS(distdist_job_set_levels(job, "PGA", (double[]){2, 1}, 2), MODEL, "levels");
    FAILS(distdist_job_set_sites(job, SQUARE, DISTDIST_MAX_SITES + 1), LENGTH, "sites");
    FAILS(distdist_job_set_sites(job, (double[]){1, NAN}, 1), ARGUMENT, "sites[1]");
    FAILS(distdist_job_set_site_condition(job, DISTDIST_INPUT_VS30, LEVELS, 2), LENGTH, "1 sites");
    FAILS(distdist_job_set_site_condition(job, DISTDIST_INPUT_VS30, (double[]){0.76}, 1), MODEL, "values[0]");
    FAILS(distdist_job_set_site_condition(job, DISTDIST_INPUT_BACKARC, LEVELS, 1), ARGUMENT, "whole number");
    FAILS(distdist_job_set_site_condition(job, DISTDIST_INPUT_RAKE, LEVELS, 1), ARGUMENT, "rake");
    FAILS(distdist_job_set_gmms(job, NULL, NULL, NULL, 0), MODEL, "ground-motion");
    FAILS(distdist_job_set_gmms(job, NULL, (distdist_gmm *[]){NULL}, NULL, 1), POINTER, "gmms[0]");
    FAILS(distdist_job_add_branch_set(job, "b", 0, LEVELS, NULL, 1), ARGUMENT, "DISTDIST_CHANGE_");
    FAILS(distdist_job_add_branch_set(job, "b", DISTDIST_CHANGE_SHIFT_B, LEVELS, LEVELS, 3), MODEL, "0.75");
    FAILS(distdist_job_narrow_branch_set(job, "b", DISTDIST_SCOPE_SOURCE, "a"), ARGUMENT, "no branch set");
    FAILS(distdist_job_set_truncation(job, NAN), ARGUMENT, "sigmas");
    FAILS(distdist_job_set_truncation(job, -INFINITY), MODEL, "truncation");
    FAILS(distdist_job_set_maximum_distance(job, NULL, -1), MODEL, "distance");
    FAILS(distdist_job_set_maximum_distance_by_magnitude(job, NULL, LEVELS, NULL, 2), POINTER, "distances_km");
    FAILS(distdist_job_set_minimum_magnitude(job, NULL, 70), MODEL, "magnitude");
    FAILS(distdist_job_set_tolerance(NULL, 0.01), POINTER, "job");
    FAILS(distdist_job_set_tolerance(job, 0), MODEL, "tolerance");
    FAILS(distdist_job_set_quantiles(job, (double[]){84}, 1), MODEL, "quantile");
    FAILS(distdist_job_set_sampling(job, ABSURD, 0), LENGTH, "samples");
    FAILS(distdist_job_set_rate_statistics(job, 2), ARGUMENT, "of_rates");
    FAILS(distdist_hazard_new(job, 0, &hazard), ARGUMENT, "threads");
    FAILS(distdist_hazard_new(job, DISTDIST_MAX_THREADS + 1, &hazard), ARGUMENT, "threads");

    OK(distdist_hazard_new(job, 1, &hazard));
    FAILS(distdist_hazard_rates(NULL, "PGA", out, 3), POINTER, "hazard");
    FAILS(distdist_hazard_rates(hazard, "PGV", out, 3), ARGUMENT, "only of PGA");
    FAILS(distdist_hazard_rates(hazard, "PGA", out, 2), LENGTH, "3 levels");
    FAILS(distdist_hazard_probabilities(hazard, "PGA", 0.5, out, 3), ARGUMENT, "quantiles");
    FAILS(distdist_hazard_probabilities(hazard, "PGA", NAN, out, 3), ARGUMENT, "statistic");
    FAILS(distdist_hazard_source_rates(hazard, ABSURD, "PGA", out, 3), LENGTH, "site");
    FAILS(distdist_hazard_design_levels(hazard, "PGA", DISTDIST_MEAN, 3, LEVELS, 1, out, NULL, 1), ARGUMENT, "method");
    FAILS(distdist_hazard_design_levels(hazard, "PGA", DISTDIST_MEAN, 0, (double[]){10}, 1, out, NULL, 1), ARGUMENT,
          "probabilities[0]");
    FAILS(distdist_hazard_design_levels(hazard, "PGA", DISTDIST_MEAN, 0, LEVELS, 1, out, NULL, 3), LENGTH, "length");
    FAILS(distdist_hazard_levels(hazard, NULL, &list, &n), POINTER, "measure");
    FAILS(distdist_hazard_sites(hazard, &list, NULL), POINTER, "`n`");
    CHECK(out[0] == 7 && out[1] == 7 && out[2] == 7 && list == NULL && n == 7);

    /* None of the failures changed the job. */
    OK(distdist_hazard_rates(hazard, "PGA", out, 3));
    NEAR(out[2], 0.01 * cornell_sf(0.5, 6, 20), 1e-3);
    distdist_job_free(job);
    distdist_hazard_free(hazard);
}

void test_hazard_errors(void) {
    sources();
    models();
    incomplete_jobs();
    setters_and_results();
    distdist_magnitudes_free(NULL);
    distdist_source_free(NULL);
    distdist_gmm_free(NULL);
    distdist_job_free(NULL);
    distdist_hazard_free(NULL);
    distdist_disaggregation_request_free(NULL);
    distdist_disaggregation_free(NULL);
}

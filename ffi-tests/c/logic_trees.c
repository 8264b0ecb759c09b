/* Logic trees, against their realizations written out. */
#include "check.h"

#define TOLERANCE 1e-3

static double probability(double rate) { return -expm1(-50 * rate); }

/* The rate of 0.2 g from a Gutenberg-Richter law in bins of one unit from magnitude 5, 20 km away. */
static double binned(double a, double b, int max) {
    double rate = 0;
    for (int m = 5; m < max; m++)
        rate += (pow(10, a - b * m) - pow(10, a - b * (m + 1))) * cornell_sf(0.2, m + 0.5, 20);
    return rate;
}

static distdist_source *binned_source(const char *id, const char *region) {
    distdist_shape *point = NULL;
    distdist_magnitudes *magnitudes = NULL;
    distdist_source *source = NULL;
    OK(distdist_point_new((double[]){20, 0, 0}, &point));
    OK(distdist_gutenberg_richter_binned_new(3, 1, 5, 7, 1, &magnitudes));
    OK(distdist_source_new(id, region, point, magnitudes, &source));
    distdist_shape_free(point);
    distdist_magnitudes_free(magnitudes);
    return source;
}

static double statistic_of(const distdist_job *job, double statistic) {
    distdist_hazard *hazard = NULL;
    double out[3] = {NAN, NAN, NAN};
    OK(distdist_hazard_new(job, 1, &hazard));
    OK(distdist_hazard_probabilities(hazard, "PGA", statistic, out, 3));
    distdist_hazard_free(hazard);
    return out[1];
}

static void source_models_and_quantiles(void) {
    const double each = 0.01 * cornell_sf(0.2, 6, 20);
    distdist_job *job = simple_job();
    distdist_source *extra = point_source("extra", NULL, 20, 6, 0.03);
    OK(distdist_job_add_source_model(job, "with", 0.25, &extra, 1));
    OK(distdist_job_add_source_model(job, "without", 0.75, NULL, 0));
    OK(distdist_job_set_quantiles(job, (double[]){0.1, 1}, 2));
    NEAR(statistic_of(job, DISTDIST_MEAN), 0.25 * probability(4 * each) + 0.75 * probability(each), TOLERANCE);
    NEAR(statistic_of(job, (double)0.1f), probability(each), TOLERANCE);
    NEAR(statistic_of(job, 1), probability(4 * each), TOLERANCE);
    OK(distdist_job_set_sampling(job, 1, 7));
    CHECK(statistic_of(job, 0.1) == statistic_of(job, 1));
    OK(distdist_job_set_rate_statistics(job, 1));
    NEAR(statistic_of(job, DISTDIST_MEAN), probability(1.75 * each), TOLERANCE);
    distdist_source_free(extra);
    distdist_job_free(job);
}

static void branch_sets(void) {
    distdist_job *job = empty_job();
    distdist_source *a = binned_source("a", "crust"), *b = binned_source("b", "slab");
    OK(distdist_job_add_source(job, a));
    OK(distdist_job_add_source(job, b));
    OK(distdist_job_add_branch_set(job, "ab", DISTDIST_CHANGE_SET_AB, (double[]){3, 1, 3, 0.9}, (double[]){0.4, 0.6},
                                   2));
    OK(distdist_job_narrow_branch_set(job, "ab", DISTDIST_SCOPE_SOURCE, "a"));
    OK(distdist_job_add_branch_set(job, "max", DISTDIST_CHANGE_SET_MAX, (double[]){6, 8}, NULL, 2));
    OK(distdist_job_narrow_branch_set(job, "max", DISTDIST_SCOPE_REGION, "slab"));
    OK(distdist_job_narrow_branch_set(job, "max", DISTDIST_SCOPE_BRANCH, "ab:1"));
    const double expected = 0.4 * probability(2 * binned(3, 1, 7)) +
                            0.3 * probability(binned(3, 0.9, 7) + binned(3, 1, 6)) +
                            0.3 * probability(binned(3, 0.9, 7) + binned(3, 1, 8));
    NEAR(statistic_of(job, DISTDIST_MEAN), expected, TOLERANCE);
    FAILS(distdist_job_narrow_branch_set(job, "max", DISTDIST_SCOPE_REGION, "crust"), MODEL, "slab");
    FAILS(distdist_job_narrow_branch_set(job, "max", 0, "crust"), ARGUMENT, "DISTDIST_SCOPE_");
    FAILS(distdist_job_add_branch_set(job, "max", DISTDIST_CHANGE_SET_MAX, (double[]){6}, NULL, 1), MODEL, "already");
    distdist_job_free(job);

    /* The moment rate goes as 10^a b / (1.5 - b) (10^((1.5 - b) max) - 10^((1.5 - b) min)), and a shift keeps it. */
    const double moment = 2e3 * (pow(10, 3.5) - pow(10, 2.5));
    const int changes[2] = {DISTDIST_CHANGE_SHIFT_MAX, DISTDIST_CHANGE_SHIFT_B};
    const double shifts[2] = {1, -0.25};
    const double rates[2] = {binned(log10(moment / 2 / (1e4 - pow(10, 2.5))), 1, 8),
                             binned(log10(moment / (pow(10, 5.25) - pow(10, 3.75))), 0.75, 7)};
    for (int i = 0; i < 2; i++) {
        job = empty_job();
        OK(distdist_job_add_source(job, a));
        OK(distdist_job_add_branch_set(job, "shift", changes[i], &shifts[i], NULL, 1));
        NEAR(statistic_of(job, DISTDIST_MEAN), probability(rates[i]), TOLERANCE);
        distdist_job_free(job);
    }
    distdist_source_free(a);
    distdist_source_free(b);
}

static int always(const distdist_scenario *scenario, void *user, double *ln_median, double *sigma) {
    return (void)scenario, (void)user, *ln_median = 5, *sigma = 0.5, 0;
}

static void regions(void) {
    const double each = cornell_sf(0.2, 6, 20);
    distdist_job *job = simple_job();
    distdist_source *slab = point_source("deep", "slab", 20, 6, 0.002);
    distdist_gmm *gmms[2] = {NULL, NULL};
    distdist_hazard *hazard = NULL;
    const char *const *texts = NULL;
    size_t n = 0;
    double out[6];
    OK(distdist_gmm_new("Cornell1979", &gmms[0]));
    OK(distdist_gmm_callback_new("always", always, NULL, NULL, NULL, 0, 0, &gmms[1]));
    OK(distdist_job_add_source(job, slab));
    OK(distdist_job_set_gmms(job, "slab", gmms, (double[]){0.7, 0.3}, 2));
    OK(distdist_job_set_maximum_distance(job, "Slab", 5));
    OK(distdist_hazard_new(job, 1, &hazard));

    OK(distdist_hazard_probabilities(hazard, "PGA", DISTDIST_MEAN, out, 3));
    NEAR(out[1], 0.7 * probability(0.012 * each) + 0.3 * probability(0.01 * each + 0.002), TOLERANCE);
    OK(distdist_hazard_sources(hazard, &texts, &n));
    CHECK(n == 2 && strcmp(texts[0], "a") == 0 && strcmp(texts[1], "deep") == 0);
    OK(distdist_hazard_source_rates(hazard, 0, "PGA", out, 6));
    NEAR(out[1], 0.01 * each, TOLERANCE);
    NEAR(out[4], 0.002 * (0.7 * each + 0.3), TOLERANCE);
    OK(distdist_hazard_warnings(hazard, &texts, &n));
    CHECK(n == 1 && strstr(texts[0], "\"Slab\""));
    distdist_hazard_free(hazard);

    OK(distdist_job_set_maximum_distance(job, "slab", 5));
    NEAR(statistic_of(job, DISTDIST_MEAN), probability(0.01 * each), TOLERANCE);
    distdist_gmm_free(gmms[0]);
    distdist_gmm_free(gmms[1]);
    distdist_source_free(slab);
    distdist_job_free(job);
}

void test_logic_trees(void) {
    source_models_and_quantiles();
    branch_sets();
    regions();
}

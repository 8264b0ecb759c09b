/* Handles shared between threads, each thread's own message, and where callbacks run. */
#define _GNU_SOURCE
#include <dirent.h>
#include <fenv.h>
#include <pthread.h>

#include "check.h"

enum { WORKERS = 4, SITES = 12 };

typedef struct {
    const distdist_shape *shape;
    const distdist_distance *distance;
    distdist_job *job;
    const distdist_hazard *hazard;
    const distdist_source *source;
    int index, wrong;
    double design[1];
} Work;

static void *work(void *argument) {
    Work *w = argument;
    char words[40];
    w->wrong += strcmp(distdist_last_error(), "") != 0;
    snprintf(words, sizeof words, "`norm` is %d,", 100 + w->index);
    for (int i = 1; i <= 200; i++) {
        distdist_distance *own = NULL;
        double at = i / 100.0, shared = 0, mine = 0;
        w->wrong += distdist_distance_with_norm_new(w->shape, ORIGIN, 100 + w->index, &own) != DISTDIST_ERROR_ARGUMENT;
        w->wrong += distdist_distance_new(w->shape, ORIGIN, &own) != DISTDIST_OK;
        w->wrong += distdist_distance_cdf(own, &at, 1, &mine) || distdist_distance_cdf(w->distance, &at, 1, &shared);
        w->wrong += mine != shared || fabs(mine - PI * at * at / 16) > 1e-14;
        w->wrong += !strstr(distdist_last_error(), words);
        distdist_distance_free(own);
    }
    const double probability = 0.05 * (1 + w->index);
    w->wrong += distdist_hazard_design_levels(w->hazard, "PGA", DISTDIST_MEAN, DISTDIST_METHOD_SOLVE, &probability, 1,
                                              w->design, NULL, 1);
    for (int i = 0; i < 5; i++) w->wrong += distdist_job_add_source(w->job, w->source);
    return NULL;
}

static void shared_handles(void) {
    distdist_shape *square = NULL;
    distdist_distance *distance = NULL;
    distdist_job *job = simple_job();
    distdist_hazard *hazard = NULL;
    distdist_source *source = point_source("more", NULL, 20, 6, 0.01);
    pthread_t threads[WORKERS];
    Work works[WORKERS];
    double rates[3];
    OK(distdist_polygon_new(SQUARE, 4, &square));
    OK(distdist_distance_new(square, ORIGIN, &distance));
    OK(distdist_hazard_new(job, 1, &hazard));

    FAILS(distdist_ball_new(ORIGIN, NAN, &square), ARGUMENT, "radius");
    for (int i = 0; i < WORKERS; i++) {
        works[i] = (Work){square, distance, job, hazard, source, i, 0, {0}};
        CHECK(pthread_create(&threads[i], NULL, work, &works[i]) == 0);
    }
    for (int i = 0; i < WORKERS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0 && works[i].wrong == 0);
        NEAR(-expm1(-0.5 * cornell_sf(works[i].design[0], 6, 20)), 0.05 * (1 + i), 3e-3);
    }
    CHECK(strstr(distdist_last_error(), "radius") != NULL);

    distdist_hazard_free(hazard);
    OK(distdist_hazard_new(job, 1, &hazard));
    OK(distdist_hazard_rates(hazard, "PGA", rates, 3));
    NEAR(rates[0], (1 + 5 * WORKERS) * 0.01 * cornell_sf(LEVELS[0], 6, 20), 1e-3);
    distdist_shape_free(square);
    distdist_distance_free(distance);
    distdist_job_free(job);
    distdist_hazard_free(hazard);
    distdist_source_free(source);
}

/* The process's threads, or 0 where the system does not list them. */
static int thread_count(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    if (!tasks) return 0;
    for (struct dirent *entry; (entry = readdir(tasks));) count += entry->d_name[0] != '.';
    closedir(tasks);
    return count;
}

typedef struct {
    pthread_t caller;
    pthread_mutex_t mutex;
    int elsewhere;
} Watch;

static int watched(const distdist_scenario *scenario, void *user, double *ln_median, double *sigma) {
    Watch *watch = user;
    pthread_mutex_lock(&watch->mutex);
    watch->elsewhere |= !pthread_equal(pthread_self(), watch->caller);
    pthread_mutex_unlock(&watch->mutex);
    return cornell(scenario, NULL, ln_median, sigma);
}

/* Returns whether the callback ran on another thread. */
static int run_watched(int threading, int threads, size_t expected_warnings, double *rates) {
    Watch watch = {pthread_self(), PTHREAD_MUTEX_INITIALIZER, 0};
    distdist_job *job = simple_job();
    distdist_gmm *gmm = NULL;
    distdist_hazard *hazard = NULL;
    const char *const *warnings = NULL;
    size_t n = 9;
    double sites[SITES][2];
    const int before = thread_count();
    for (int i = 0; i < SITES; i++) sites[i][0] = sites[i][1] = i;
    OK(distdist_gmm_callback_new("watched", watched, &watch, NULL, (int[]){DISTDIST_INPUT_RRUP}, 1, threading, &gmm));
    OK(distdist_job_set_gmms(job, NULL, &gmm, NULL, 1));
    OK(distdist_job_set_sites(job, sites[0], SITES));
    OK(distdist_hazard_new(job, threads, &hazard));
    if (threads == 1 || threading == DISTDIST_CALLBACK_CALLING_THREAD) CHECK(thread_count() <= before);
    OK(distdist_hazard_rates(hazard, "PGA", rates, 3 * SITES));
    OK(distdist_hazard_warnings(hazard, &warnings, &n));
    CHECK(n == expected_warnings && (n == 0 || strstr(warnings[0], "one thread")));
    distdist_gmm_free(gmm);
    distdist_job_free(job);
    distdist_hazard_free(hazard);
    return watch.elsewhere;
}

static void library_threads(void) {
    double alone[3 * SITES], together[3 * SITES], sites[3 * SITES];
    distdist_shape *square = NULL;
    CHECK(!run_watched(DISTDIST_CALLBACK_ANY_THREAD, 1, 0, alone));
    CHECK(!run_watched(DISTDIST_CALLBACK_CALLING_THREAD, 3, 1, together));
    run_watched(DISTDIST_CALLBACK_ANY_THREAD, 3, 0, together);
    CHECK(memcmp(alone, together, sizeof alone) == 0);

    for (int i = 0; i < 3 * SITES; i++) sites[i] = 0.03 * i;
    OK(distdist_polygon_new(SQUARE, 4, &square));
    OK(distdist_shape_query(square, DISTDIST_NORM_L2, DISTDIST_QUERY_CDF, sites, SITES, (double[]){1, 1.5, 2}, 3, 1,
                            alone));
    OK(distdist_shape_query(square, DISTDIST_NORM_L2, DISTDIST_QUERY_CDF, sites, SITES, (double[]){1, 1.5, 2}, 3, 3,
                            together));
    CHECK(memcmp(alone, together, sizeof alone) == 0);
    distdist_shape_free(square);
}

static void floating_point_mode(void) {
    distdist_shape *square = NULL;
    const double at[3] = {0, 0.7, 2.1};
    double nearest[3], upward[3];
    OK(distdist_polygon_new(SQUARE, 4, &square));
    OK(distdist_shape_query(square, DISTDIST_NORM_L2, DISTDIST_QUERY_CDF, ORIGIN, 1, at, 3, 1, nearest));
    fesetround(FE_UPWARD);
    feclearexcept(FE_ALL_EXCEPT);
    const distdist_status status =
        distdist_shape_query(square, DISTDIST_NORM_L2, DISTDIST_QUERY_CDF, ORIGIN, 1, at, 3, 1, upward);
    const int flags = fetestexcept(FE_ALL_EXCEPT), rounding = fegetround();
    fesetround(FE_TONEAREST);
    OK(status);
    CHECK(flags == 0 && rounding == FE_UPWARD && memcmp(nearest, upward, sizeof upward) == 0);
    distdist_shape_free(square);
}

void test_threads(void) {
    shared_handles();
    library_threads();
    floating_point_mode();
}

/* Checks that report a failure and carry on, and what the test files share. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "distdist.h"

#define PI 3.14159265358979323846
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

void check(int passed, const char *what, const char *file, int line);
void check_near(double actual, double expected, double tolerance, const char *what, const char *file, int line);
void check_status(distdist_status actual, distdist_status expected, const char *words, const char *file, int line);

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
/* The tolerance is relative, or absolute where 0 is expected. */
#define NEAR(actual, expected, tolerance) check_near((actual), (expected), (tolerance), #actual, __FILE__, __LINE__)
#define OK(call) check_status((call), DISTDIST_OK, "", __FILE__, __LINE__)
/* The call fails with DISTDIST_ERROR_<status>, and its message holds these words. */
#define FAILS(call, status, words) check_status((call), DISTDIST_ERROR_##status, (words), __FILE__, __LINE__)

extern const double ORIGIN[3];
/* The square from (0, 0) to (2, 2). */
extern const double SQUARE[8];

/* P(Z > z) for a standard normal Z. */
double normal_sf(double z);
/* Cornell (1979): the probability that PGA in g exceeds a level, at a distance in km. */
double cornell_sf(double level, double magnitude, double distance_km);
/* The same model as a callback. It counts its calls in the long that `user` points to, if any. */
int cornell(const distdist_scenario *scenario, void *user, double *ln_median, double *sigma);

/* A source of one magnitude at (x_km, 0, 0). */
distdist_source *point_source(const char *id, const char *region, double x_km, double magnitude, double rate);
/* 50 years of PGA at LEVELS under Cornell1979, at a site on the origin, with no source yet. */
distdist_job *empty_job(void);
/* That job with 0.01 events a year of magnitude 6, 20 km away. */
distdist_job *simple_job(void);
extern const double LEVELS[3];

void test_shapes(void);
void test_shape_errors(void);
void test_hazard(void);
void test_logic_trees(void);
void test_faults(void);
void test_disaggregation(void);
void test_files(void);
void test_hazard_errors(void);
void test_threads(void);

#endif

! Tests of distdist.f90: that each procedure passes its arrays and strings on rightly, and checks their sizes.
! Expected values are closed forms. Run it in ffi-tests/data.
module testing
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use distdist
  implicit none
  real(c_double), parameter :: pi = acos(-1d0), origin(3) = 0, earth_km = DISTDIST_EARTH_RADIUS_KM
  integer :: checks = 0, failures = 0

contains

  subroutine check(passed)
    logical, intent(in) :: passed
    checks = checks + 1
    if (passed) return
    failures = failures + 1
    write (error_unit, '(a, i0, 2a)') 'check ', checks, ' failed; the last error was: ', distdist_last_error()
  end subroutine

  subroutine ok(status)
    integer, intent(in) :: status
    call check(status == DISTDIST_OK)
  end subroutine

  subroutine fails(status, expected, words)
    integer, intent(in) :: status, expected
    character(*), intent(in) :: words
    call check(index(distdist_last_error(), words) > 0)
    call check(status == expected)
  end subroutine

  subroutine near(actual, expected, tolerance)
    real(c_double), intent(in) :: actual, expected, tolerance
    call check(abs(actual - expected) <= tolerance * abs(expected))
    if (abs(actual - expected) > tolerance * abs(expected)) write (error_unit, *) actual, 'is not', expected
  end subroutine

  !> Whole numbers as points of this many coordinates.
  function points(rows, numbers)
    integer, intent(in) :: rows, numbers(:)
    real(c_double) :: points(rows, size(numbers) / rows)
    points = reshape(numbers, shape(points))
  end function

  !> Checks the CDF from the origin, and frees the shape.
  subroutine has_cdf(shape, at, expected)
    type(distdist_shape), intent(inout) :: shape
    real(c_double), intent(in) :: at, expected
    type(distdist_distance) :: distance
    real(c_double) :: cdf(1)
    call ok(distdist_distance_new(shape, origin, distance))
    call distdist_shape_free(shape)
    call ok(distdist_distance_cdf(distance, [at], cdf))
    call distdist_distance_free(distance)
    call near(cdf(1), expected, 1d-11)
  end subroutine

  pure real(c_double) function ln_cornell(magnitude, km)
    real(c_double), intent(in) :: magnitude, km
    ln_cornell = -0.152d0 + 0.859d0 * magnitude - 1.803d0 * log(km + 25)
  end function

  pure real(c_double) function exceeds(level, magnitude, km)
    real(c_double), intent(in) :: level, magnitude, km
    exceeds = erfc((log(level) - ln_cornell(magnitude, km)) / 0.57d0 / sqrt(2d0)) / 2
  end function

  integer(c_int) function cornell(scenario, user, ln_median, sigma) bind(c)
    type(distdist_scenario), intent(in) :: scenario
    type(c_ptr), value :: user
    real(c_double), intent(out) :: ln_median, sigma
    real(c_double), pointer :: given
    call c_f_pointer(user, given)
    ln_median = ln_cornell(scenario%magnitude, scenario%rrup_km)
    sigma = given
    cornell = 0
  end function

  subroutine negate(user) bind(c)
    type(c_ptr), value :: user
    real(c_double), pointer :: given
    call c_f_pointer(user, given)
    given = -given
  end subroutine

  integer(c_int) function below_one(point, user) bind(c)
    real(c_double), intent(in) :: point(3)
    type(c_ptr), value :: user
    below_one = merge(1, 0, point(1) < 1)
    if (c_associated(user)) below_one = -1
  end function

  real(c_double) function cube(distance, user) bind(c)
    real(c_double), value :: distance
    type(c_ptr), value :: user
    cube = merge(0d0, distance**3, c_associated(user))
  end function

  subroutine shapes()
    integer, parameter :: faces(12) = [1, 3, 2, 1, 2, 4, 1, 4, 3, 2, 3, 4]
    type(distdist_shape) :: s, parts(2)
    real(c_double) :: corner(3, 4), xyz(3, 2), value
    integer :: dimension
    logical :: overlaps
    corner = points(3, [0, 0, 0, 9, 0, 0, 0, 9, 0, 0, 0, 9])

    ! A section that is not contiguous.
    call ok(distdist_polygon_new(corner(1:2, 1:3), s))
    call has_cdf(s, 1d0, pi / 162)
    call distdist_shape_free(s)
    call ok(distdist_polygon_with_holes_new(points(2, [0, 0, 9, 0, 0, 9, 1, 1, 2, 1, 1, 2]), [3, 3], s))
    call has_cdf(s, 1d0, pi / 160)
    call ok(distdist_polygon_in_space_new(corner(:, [1, 3, 4]), s))
    call has_cdf(s, 1d0, pi / 162)
    call ok(distdist_solid_new(corner, faces, [3, 3, 3, 3], s))
    call has_cdf(s, 1d0, pi / 729)
    call ok(distdist_surface_new(corner, faces(:9), [3, 3, 3], s))
    call has_cdf(s, 1d0, pi / 162)
    call ok(distdist_polyline_new(corner(:, :2), s))
    call has_cdf(s, 3d0, 1 / 3d0)
    call ok(distdist_disk_new([3d0, 0d0, 0d0], 8d0, s, normal=[1d0, 0d0, 0d0]))
    call has_cdf(s, 5d0, 0.25d0)

    call ok(distdist_segment_new(origin, corner(:, 2), parts(1)))
    call ok(distdist_disk_new(origin, 6d0, parts(2)))
    call fails(distdist_union_new(parts, s), DISTDIST_ERROR_GEOMETRY, 'weights')
    call fails(distdist_union_new(parts, s, weights=[1d0]), DISTDIST_ERROR_LENGTH, 'size(weights, 1) is 1')
    call ok(distdist_union_new(parts, s, weights=[3d0, 1d0]))
    call ok(distdist_shape_dimension(s, dimension))
    call ok(distdist_shape_overlaps(parts(1), overlaps))
    call ok(distdist_shape_measure(s, value))
    call ok(distdist_shape_sample(parts(1), 1, xyz))
    call check(dimension == 2 .and. .not. overlaps .and. all(xyz(1, :) > 0) .and. all(abs(xyz(2:, :)) <= 0))
    call near(value, 36 * pi, 1d-14)
    call has_cdf(s, 3d0, 0.3125d0)
    call distdist_shape_free(parts(1))
    call distdist_shape_free(parts(2))

    call ok(distdist_monte_carlo_new(below_one, origin, [2d0, 0d0, 0d0], 10000, 1, s))
    call ok(distdist_shape_confidence_band(s, 0.99d0, value))
    call check(value < 0.03d0)
    call has_cdf(s, 1d0, 1d0)

    call ok(distdist_earth_polygon_new(points(2, [0, 0, 90, 0, 0, 90]), s, ring_sizes=[3]))
    call has_cdf(s, 3000d0, 1 - cos(3000 / earth_km))
    call ok(distdist_earth_circle_new([0d0, 0d0], 2000d0, s))
    call has_cdf(s, 1000d0, (1 - cos(1000 / earth_km)) / (1 - cos(2000 / earth_km)))
    call ok(distdist_earth_trace_new(points(2, [0, 0, 90, 0]), s))
    call has_cdf(s, earth_km, 2 / pi)
    call ok(distdist_earth_point_new([0d0, 0d0], parts(1)))
    call ok(distdist_earth_at_depth_new(parts(1), 10d0, s))
    call has_cdf(s, 9d0, 0d0)
    call ok(distdist_earth_to_cartesian(points(3, [9, 9, 9, 0, 0, 0]), xyz))
    call ok(distdist_ball_new(xyz(:, 2), 2d0, parts(2)))
    call ok(distdist_earth_embedded_new(parts(2), s))
    call has_cdf(s, 1d0, 0.125d0)
    call distdist_shape_free(parts(1))
    call distdist_shape_free(parts(2))

    call ok(distdist_floating_rupture_new([4d0, -15d0, -3d0], [4d0, 15d0, -3d0], 90d0, 12d0, [10d0, 12d0], &
        DISTDIST_INPUT_RRUP, s))
    call has_cdf(s, 5d0, 0.5d0)
    call ok(distdist_earth_floating_rupture_new([-0.1d0, 0d0, 0d0], [0.1d0, 0d0, 0d0], 60d0, 12d0, [22.2d0, 4d0], &
        DISTDIST_INPUT_RJB, s))
    call has_cdf(s, 1d0, 0.25d0)
    call ok(distdist_earth_fault_plane_new(reshape([0d0, 0d0, 1d0, 0.3d0, 0d0, 1d0, 0.3d0, 0d0, 13d0, &
        0d0, 7d-5, 13d0], [3, 4]), s))
    call ok(distdist_shape_measure(s, value))
    call near(value, 12 * (earth_km - 7) * sin(0.3d0 * pi / 180), 1d-6)
    call distdist_shape_free(s)
    call fails(distdist_earth_fault_plane_new(xyz, s), DISTDIST_ERROR_LENGTH, 'size(lon_lat_depth, 2) is 2')

    call fails(distdist_polygon_new(corner, s), DISTDIST_ERROR_LENGTH, 'size(xy, 1) is 3, but must be 2')
    call fails(distdist_solid_new(corner, faces - 1, [3, 3, 3, 3], s), DISTDIST_ERROR_LENGTH, 'count from 1')
    call fails(distdist_polygon_with_holes_new(corner(:2, :), [5, -1], s), DISTDIST_ERROR_LENGTH, 'ring_sizes')
    call fails(distdist_shape_measure(s, value), DISTDIST_ERROR_POINTER, 'null')
  end subroutine

  subroutine distances()
    type(distdist_shape) :: ball
    type(distdist_distance) :: d
    real(c_double) :: out(2), table(2, 3)
    call ok(distdist_ball_new(origin, 2d0, ball))
    call ok(distdist_distance_with_norm_new(ball, origin, DISTDIST_NORM_L2, d))
    call ok(distdist_distance_sf(d, [1d0, 2d0, 0d0], table(2, :)))
    call near(table(2, 1) + table(2, 3), 1.875d0, 1d-14)
    call ok(distdist_distance_pdf(d, [1d0], out(:1)))
    call ok(distdist_distance_inverse_cdf(d, [0.125d0], out(2:)))
    call near(out(1) + out(2), 1.375d0, 1d-12)
    call ok(distdist_distance_bins(d, [0d0, 1d0, 2d0], out))
    call near(out(2), 0.875d0, 1d-14)
    call ok(distdist_distance_support(d, out))
    call near(out(2), 2d0, 0d0)
    call ok(distdist_distance_mean(d, out(1)))
    call ok(distdist_distance_variance(d, out(2)))
    call near(out(1) + out(2), 1.65d0, 1d-10)
    call ok(distdist_distance_expect(d, cube, out(1)))
    call ok(distdist_distance_cdf(d, origin(:0), out(:0)))
    call fails(distdist_distance_cdf(d, [1d0], out), DISTDIST_ERROR_LENGTH, 'size(out, 1) is 2')
    call fails(distdist_distance_bins(d, [0d0, 1d0], out), DISTDIST_ERROR_LENGTH, 'must be 1')
    call near(out(1), 4d0, 1d-10)
    call ok(distdist_shape_query(ball, DISTDIST_QUERY_BINS, points(3, [9, 0, 0, 0, 0, 0, 0, 9, 0]), [0d0, 1d0, 5d0], &
                                 table, threads=2))
    call near(table(2, 2), 0.875d0, 1d-14)
    call distdist_distance_free(d)
    call distdist_shape_free(ball)
  end subroutine

  !> Two sites, 25 and 15 km from a point source. Frees the magnitudes.
  function job_of(magnitudes) result(job)
    type(distdist_magnitudes), intent(inout) :: magnitudes
    type(distdist_job) :: job
    type(distdist_shape) :: point
    type(distdist_source) :: source
    type(distdist_gmm) :: gmm
    character(40), parameter :: padded = 'Cornell1979'
    call ok(distdist_point_new([20d0, 0d0, 0d0], point))
    call ok(distdist_source_new('a', point, magnitudes, source, region='crust'))
    call ok(distdist_source_set_depth_range(source, 1d0, 2d0))
    call ok(distdist_source_set_depths(source, [15d0]))
    call ok(distdist_source_set_ruptures(source, 'PointMSR', 1d0, 0d0, 20d0, points(3, [0, 90, 0]), weights=[1d0]))
    call ok(distdist_gmm_new(padded, gmm))
    call ok(distdist_job_new(50d0, job))
    call ok(distdist_job_add_source_model(job, 'only', 1d0, [source]))
    call ok(distdist_job_set_gmms(job, [gmm]))
    call ok(distdist_job_set_levels(job, 'PGA', [0.1d0, 0.2d0, 0.4d0]))
    call ok(distdist_job_set_sites(job, points(2, [0, 0, 20, 0])))
    call distdist_shape_free(point)
    call distdist_magnitudes_free(magnitudes)
    call distdist_source_free(source)
    call distdist_gmm_free(gmm)
  end function

  !> The rate of 0.2 g at the first site. Frees the job.
  real(c_double) function rate_of(job)
    type(distdist_job), value :: job
    type(distdist_hazard) :: hazard
    real(c_double) :: rates(3, 2)
    call ok(distdist_hazard_new(job, hazard))
    call ok(distdist_hazard_rates(hazard, 'PGA', rates))
    call distdist_job_free(job)
    call distdist_hazard_free(hazard)
    rate_of = rates(2, 1)
  end function

  subroutine models()
    type(distdist_magnitudes) :: m
    type(distdist_gmm) :: gmm
    type(distdist_job) :: job
    real(c_double), target, volatile :: sigma
    real(c_double) :: out(2)
    character(:), allocatable, save :: names(:)
    call ok(distdist_gutenberg_richter_new(0.01d0, 1d0, 5.999d0, 6.001d0, m))
    call near(rate_of(job_of(m)), 0.01d0 * exceeds(0.2d0, 6d0, 25d0), 1d-3)
    call ok(distdist_incremental_magnitudes_new(5d0, 1d0, [0d0, 0.01d0], m))
    call near(rate_of(job_of(m)), 0.01d0 * exceeds(0.2d0, 6d0, 25d0), 1d-3)
    call ok(distdist_youngs_coppersmith_new(0.002d0, 1d0, 5d0, 7d0, 0.1d0, m))
    call check(rate_of(job_of(m)) > 0.002d0 * exceeds(0.2d0, 6.7d0, 25d0))
    call ok(distdist_youngs_coppersmith_moment_new(1d17, 1d0, 5d0, 7d0, 0.1d0, m))
    call check(rate_of(job_of(m)) > 0.002d0 * exceeds(0.2d0, 6.7d0, 25d0))

    sigma = 0.57d0
    call ok(distdist_gmm_callback_new('mine', cornell, [DISTDIST_INPUT_RRUP], gmm, user=c_loc(sigma), release=negate))
    call ok(distdist_arbitrary_magnitudes_new([6d0], [0.01d0], m))
    job = job_of(m)
    call ok(distdist_job_set_gmms(job, [gmm], weights=[1d0], region='crust'))
    call distdist_gmm_free(gmm)
    call near(rate_of(job), 0.01d0 * exceeds(0.2d0, 6d0, 25d0), 1d-3)
    call check(sigma < 0)

    call ok(distdist_gmm_table_read('table.csv', gmm))
    call ok(distdist_gmm_predict(gmm, 'PGA', 6d0, [DISTDIST_INPUT_RRUP], [20d0], out(1), out(2)))
    call near(out(1), log(0.2d0), 1d-6)
    call distdist_gmm_free(gmm)
    call ok(distdist_gmm_table_new('t', DISTDIST_INPUT_RJB, &
                                   points(5, [1, 5, 1, 2, 3, 1, 5, 9, 2, 3, 1, 7, 1, 2, 3, 1, 7, 9, 2, 3]), gmm))
    call ok(distdist_gmm_predict(gmm, 'SA(1.0)', 6d0, [DISTDIST_INPUT_RJB], [5d0], out(1), out(2)))
    call near(out(2), 3d0, 1d-6)
    call distdist_gmm_free(gmm)
    call ok(distdist_gmm_names(names))
    call check(any(names == 'Cornell1979') .and. any(names == 'AbrahamsonEtAl2015SInter'))
    call fails(distdist_gmm_new('Cornel1979', gmm), DISTDIST_ERROR_ARGUMENT, 'Cornell1979')
  end subroutine

  subroutine results()
    type(distdist_magnitudes) :: m
    type(distdist_job) :: job
    type(distdist_hazard) :: hazard
    type(distdist_disaggregation_request) :: request
    type(distdist_disaggregation) :: shares
    type(distdist_bin) :: bin
    type(distdist_bin), allocatable :: bins(:)
    character(:), allocatable :: measure
    real(c_double) :: curves(3, 2), turned(2, 3), design(1, 2), each
    integer :: outcomes(1, 2)
    each = 0.009d0 * exceeds(0.2d0, 5.5d0, 15d0)
    call ok(distdist_gutenberg_richter_binned_new(3d0, 1d0, 5d0, 6d0, 1d0, m))
    job = job_of(m)
    call ok(distdist_job_add_branch_set(job, 'ab', DISTDIST_CHANGE_SET_AB, [3d0, 1d0, 4d0, 1d0], [0.9d0, 0.1d0]))
    call ok(distdist_job_narrow_branch_set(job, 'ab', DISTDIST_SCOPE_SOURCE, 'a'))
    call ok(distdist_job_set_site_condition(job, DISTDIST_INPUT_VS30, [760d0, 400d0]))
    call ok(distdist_job_set_site_parameter(job, 'xvf', [50d0]))
    call ok(distdist_job_set_truncation(job, 9d0))
    call ok(distdist_job_set_maximum_distance(job, 1d0))
    call ok(distdist_job_set_maximum_distance_by_magnitude(job, [5d0, 8d0], [30d0, 90d0], region='crust'))
    call ok(distdist_job_set_minimum_magnitude(job, 5d0))
    call ok(distdist_job_set_tolerance(job, 1d-4))
    call ok(distdist_job_set_quantiles(job, [0.16d0]))
    call ok(distdist_job_set_sampling(job, 0, 0))
    call ok(distdist_job_set_rate_statistics(job, .true.))
    call ok(distdist_hazard_new(job, hazard, threads=2))

    call ok(distdist_hazard_probabilities(hazard, 'PGA', curves))
    call near(curves(2, 2), 1 - exp(-50 * 1.9d0 * each), 1d-4)
    call ok(distdist_hazard_probabilities(hazard, 'PGA', curves, statistic=0.16d0))
    call near(curves(2, 2), 1 - exp(-50 * each), 1d-4)
    call fails(distdist_hazard_rates(hazard, 'PGA', turned), DISTDIST_ERROR_LENGTH, 'size(out, 1) is 2, but must be 3')
    call ok(distdist_hazard_source_rates(hazard, 2, 'PGA', curves(:, 1:1)))
    call ok(distdist_hazard_source_probabilities(hazard, 2, 'PGA', curves(:, 2:2)))
    call near(curves(2, 1), 1.9d0 * each, 1d-4)
    call near(curves(2, 2), each / 0.009d0, 1d-4)
    call fails(distdist_hazard_source_rates(hazard, 0, 'PGA', curves(:, 1:1)), DISTDIST_ERROR_LENGTH, 'count from 1')
    call ok(distdist_hazard_design_levels(hazard, 'PGA', [1 - exp(-50 * 1.9d0 * each)], design))
    call near(design(1, 2), 0.2d0, 1d-3)
    block
      type(distdist_estimate) :: estimates(3)
      call ok(distdist_hazard_estimate(hazard, 2, estimates(1)))
      call ok(distdist_hazard_source_estimate(hazard, 2, estimates(2)))
      call ok(distdist_hazard_design_estimate(hazard, 2, [1 - exp(-50 * 1.9d0 * each)], estimates(3)))
      call check(all(estimates%measure == 1 .and. estimates%meets_tolerance == 1 .and. estimates%error < 1d-4))
      call near(estimates(3)%level, 0.2d0, 1d-3)
    end block
    call fails(distdist_hazard_design_levels(hazard, 'PGA', [0.99d0], design), DISTDIST_ERROR_NO_SOLUTION, '0.99')
    call ok(distdist_hazard_design_levels(hazard, 'PGA', [0.99d0], design, method=DISTDIST_METHOD_INTERPOLATE, &
                                          outcomes=outcomes))
    call check(all(outcomes == DISTDIST_OUTCOME_BELOW))

    call ok(distdist_disaggregation_request_new('PGA', DISTDIST_TARGET_LEVEL, 0.2d0, request))
    call ok(distdist_disaggregation_request_set_edges(request, DISTDIST_AXIS_MAGNITUDE, [5d0, 6d0]))
    call ok(distdist_disaggregation_request_set_bin_width(request, DISTDIST_AXIS_DISTANCE, 7d0))
    call ok(distdist_disaggregation_request_set_distance(request, DISTDIST_INPUT_RHYPO))
    call ok(distdist_disaggregation_request_set_epsilon(request, DISTDIST_EPSILON_THRESHOLD))
    call ok(distdist_disaggregation_new(hazard, 2, request, shares))
    call ok(distdist_disaggregation_measure(shares, measure))
    call ok(distdist_disaggregation_mean(shares, bin))
    call near(bin%mean_distance_km, 15d0, 1d-9)
    call check(len(distdist_string(bin%source)) + len(measure) == 3)
    call ok(distdist_disaggregation_mode(shares, DISTDIST_AXIS_REGION, bin))
    call check(distdist_string(bin%region) == 'crust')
    call ok(distdist_disaggregation_bins(shares, DISTDIST_AXIS_DISTANCE + DISTDIST_AXIS_EPSILON, bins))
    call ok(distdist_disaggregation_bin_count(shares, DISTDIST_AXIS_DISTANCE + DISTDIST_AXIS_EPSILON, outcomes(1, 1)))
    call check(size(bins) == 1 .and. outcomes(1, 1) == 1 .and. all(nint(bins(1)%distance_km) == [14, 21]))
    call distdist_disaggregation_free(shares)
    call distdist_disaggregation_request_free(request)
    call distdist_hazard_free(hazard)
    call distdist_job_free(job)
  end subroutine

  subroutine files()
    type(distdist_job) :: job
    type(distdist_source) :: unset
    type(distdist_hazard) :: hazard
    type(distdist_disaggregation_request) :: request
    type(distdist_disaggregation) :: shares
    character(:), allocatable, save :: texts(:)
    real(c_double), allocatable :: list(:), sites(:, :)
    real(c_double) :: level, value
    integer :: n
    call fails(distdist_job_read('job.ini', job), DISTDIST_ERROR_FILE, 'BinomialTOM')
    call ok(distdist_job_read('job.toml', job, overrides=[character(30) :: 'years=10', 'poes=[0.03, 0.01]']))
    call fails(distdist_job_add_source(job, unset), DISTDIST_ERROR_POINTER, 'source')
    call ok(distdist_hazard_new(job, hazard))
    call ok(distdist_hazard_warnings(hazard, texts))
    call check(size(texts) == 0)
    call ok(distdist_hazard_site_names(hazard, texts))
    call check(all(texts == ['   ', 'Dam']))
    call ok(distdist_hazard_sources(hazard, texts))
    call check(all(texts == ['a']))
    call ok(distdist_hazard_measures(hazard, texts))
    call ok(distdist_hazard_levels(hazard, texts(1), list))
    call near(list(2), 0.2d0, 0d0)
    call ok(distdist_hazard_quantiles(hazard, list))
    call near(sum(list), 0.5d0, 0d0)
    call ok(distdist_hazard_map_probabilities(hazard, list))
    call near(sum(list), 0.04d0, 1d-15)
    call ok(distdist_hazard_sites(hazard, sites))
    call check(all(nint(sites(:, 2)) == [20, 10]))
    call ok(distdist_hazard_years(hazard, value))
    call near(value, 10d0, 0d0)
    call ok(distdist_job_disaggregation_count(job, n))
    call ok(distdist_disaggregation_request_from_job_new(job, n, request))
    call ok(distdist_disaggregation_new(hazard, 1, request, shares))
    call ok(distdist_disaggregation_level(shares, level))
    call ok(distdist_disaggregation_probability(shares, value))
    call near(value, 1 - exp(-0.1d0 * exceeds(level, 6d0, 20d0)), 1d-3)
    call distdist_disaggregation_free(shares)
    call distdist_disaggregation_request_free(request)
    call distdist_hazard_free(hazard)
    call distdist_job_free(job)
  end subroutine

  integer(c_int) function by_rhypo(scenario, user, ln_median, sigma) bind(c)
    type(distdist_scenario), intent(in) :: scenario
    type(c_ptr), value :: user
    real(c_double), intent(out) :: ln_median, sigma
    ln_median = ln_cornell(scenario%magnitude, scenario%rhypo_km)
    sigma = 0.57d0
    by_rhypo = merge(1, 0, c_associated(user))
  end function

  !> Checks the rate of 0.2 g at the origin, perhaps with the source on two other surfaces.
  subroutine has_rate(source, expected, surfaces)
    type(distdist_source), intent(in) :: source
    real(c_double), intent(in) :: expected
    type(distdist_fault), intent(in), optional :: surfaces(2)
    type(distdist_job) :: job
    type(distdist_gmm) :: gmm
    type(distdist_hazard) :: hazard
    real(c_double) :: rate(1, 1)
    call ok(distdist_gmm_callback_new('mine', by_rhypo, [DISTDIST_INPUT_RHYPO], gmm))
    call ok(distdist_job_new(50d0, job))
    call ok(distdist_job_add_source(job, source))
    call ok(distdist_job_set_gmms(job, [gmm], region='crust'))
    call ok(distdist_job_set_levels(job, 'PGA', [0.2d0]))
    call ok(distdist_job_set_sites(job, points(2, [0, 0])))
    if (present(surfaces)) then
      call fails(distdist_job_add_fault_branch_set(job, 'where', surfaces, [1d0]), DISTDIST_ERROR_LENGTH, 'weights')
      call ok(distdist_job_add_fault_branch_set(job, 'where', surfaces, [0.2d0, 0.8d0]))
    end if
    call ok(distdist_hazard_new(job, hazard))
    call ok(distdist_hazard_rates(hazard, 'PGA', rate))
    call near(rate(1, 1), expected, 1d-3)
    call distdist_hazard_free(hazard)
    call distdist_job_free(job)
    call distdist_gmm_free(gmm)
  end subroutine

  !> Kilometres east along the equator and down, as longitude, latitude and depth.
  function under_equator(numbers) result(places)
    integer, intent(in) :: numbers(:)
    real(c_double) :: places(3, size(numbers) / 2)
    places(1, :) = numbers(1::2) * 180 / (pi * earth_km)
    places(2, :) = 0
    places(3, :) = numbers(2::2)
  end function

  subroutine faults()
    type(distdist_fault) :: f(2), joined
    type(distdist_magnitudes) :: one, seven
    type(distdist_source) :: source
    real(c_double), allocatable :: weights(:), values(:, :)
    real(c_double) :: corners(3, 4), chances(3, 2), value
    integer :: fineness
    corners = under_equator([14, 2, 34, 2, 34, 12, 14, 12])
    call fails(distdist_simple_fault_new(corners, 90d0, 2d0, 12d0, f(1)), DISTDIST_ERROR_LENGTH, 'lon_lat')
    call fails(distdist_fault_new(DISTDIST_FAULT_PLANE, corners(:2, :), f(1)), DISTDIST_ERROR_LENGTH, 'lon_lat_depth')
    call fails(distdist_fault_new(DISTDIST_FAULT_KITE, corners, f(1), [5, -1]), DISTDIST_ERROR_LENGTH, 'line_sizes')
    call ok(distdist_fault_new(DISTDIST_FAULT_PLANE, corners, f(1)))
    call ok(distdist_fault_new(DISTDIST_FAULT_COMPLEX, under_equator([30, 4, 50, 4, 30, 14, 40, 14, 50, 14]), f(2), &
                               line_sizes=[2, 3]))
    call ok(distdist_joined_fault_new(f, joined))
    call ok(distdist_fault_area(joined, value))
    ! Arcs are a little shorter at depth.
    call near(value, 400d0, 2d-3)
    call distdist_fault_free(joined)
    call distdist_fault_free(joined)
    call fails(distdist_fault_area(joined, value), DISTDIST_ERROR_POINTER, 'fault')

    call ok(distdist_arbitrary_magnitudes_new([7d0], [1d0], one))
    call ok(distdist_scaled_magnitudes_new(one, 0.01d0 * 10**19.55d0, seven))
    call ok(distdist_characteristic_source_new('f', f(1), seven, 0d0, source, region='crust'))
    call has_rate(source, 0.01d0 * exceeds(0.2d0, 7d0, 25d0))
    call has_rate(source, 0.002d0 * exceeds(0.2d0, 7d0, 25d0) + 0.008d0 * exceeds(0.2d0, 7d0, 41d0), f)
    call distdist_source_free(source)

    chances = points(3, [6, 4, 0, 5, 0, 5]) / 10
    call fails(distdist_listed_source_new('l', 50d0, f, [6d0, 7d0], [0d0, 9d1], transpose(chances), source), &
               DISTDIST_ERROR_LENGTH, 'probabilities')
    call fails(distdist_listed_source_new('l', 50d0, f, [6d0], [0d0, 9d1], chances, source), DISTDIST_ERROR_LENGTH, &
               'magnitudes')
    call fails(distdist_listed_source_new('l', 50d0, f, [6d0, 7d0], [0d0, 9d1], chances, source, hypocentres=corners), &
               DISTDIST_ERROR_LENGTH, 'hypocentres')
    call ok(distdist_listed_source_new('l', 50d0, f, [6d0, 7d0], [0d0, 9d1], chances, source, region='crust', &
                                       hypocentres=under_equator([15, 8, 35, 12])))
    value = (1 - 0.4d0 * exceeds(0.2d0, 6d0, 17d0)) * (1 + (1 - exceeds(0.2d0, 7d0, 37d0))**2) / 2
    call has_rate(source, -log(value) / 50)
    call distdist_source_free(source)
    call distdist_fault_free(f(1))

    ! Magnitude 7 breaks the whole fault.
    call ok(distdist_simple_fault_new(corners(:2, :2), 90d0, 2d0, 12d0, f(1)))
    call ok(distdist_fault_moment_rate(f(1), 2d0, 30d0, value))
    call near(value, 30d9 * 200d6 * 2d-3, 1d-9)
    call ok(distdist_floating_source_new('f', f(1), seven, 'PeerMSR  ', 2d0, 0d0, source, region='crust'))
    call fails(distdist_source_set_hypocentres(source, corners), DISTDIST_ERROR_LENGTH, 'shares')
    call ok(distdist_source_set_hypocentres(source, points(2, [5, 60, 50, 50]) / 100, [0.2d0, 0.8d0]))
    call has_rate(source, 0.002d0 * exceeds(0.2d0, 7d0, 17d0) + 0.008d0 * exceeds(0.2d0, 7d0, 25d0))
    call fails(distdist_source_set_hypocentre_depths(source, [7d0, 8d0], shares=[1d0]), DISTDIST_ERROR_LENGTH, 'shares')
    call ok(distdist_source_set_hypocentre_depths(source, [7d0, 8d0], weights=[0.2d0, 0.8d0], shares=[-1d0, 0.8d0]))
    call has_rate(source, 0.002d0 * exceeds(0.2d0, 7d0, 25d0) + 0.008d0 * exceeds(0.2d0, 7d0, 26d0))

    ! The rupture starts evenly from 14 to 26 km away, and from 2 to 8 km deep.
    do fineness = 2, 3
      call ok(distdist_fault_rupture_nodes(f(1), [8d0, 4d0], origin(:2), fineness, &
                                           [DISTDIST_INPUT_RY0, DISTDIST_INPUT_ZTOR], weights, values))
      call fails(distdist_fault_rupture_nodes(f(1), [8d0, 4d0], origin(:2), 0, [DISTDIST_INPUT_RX], weights, values), &
                 DISTDIST_ERROR_ARGUMENT, 'fineness')
      call check(all(shape(values) == [2, size(weights)]))
      call near(sum(weights * values(1, :) * values(2, :)**2), 20d0 * 28, 1d-4)
    end do
    call distdist_source_free(source)
    call distdist_magnitudes_free(one)
    call distdist_magnitudes_free(seven)
    call distdist_fault_free(f(1))
    call distdist_fault_free(f(2))
  end subroutine

end module

program main
  use testing
  implicit none
  call check(len(distdist_version()) >= 5)
  call check(distdist_version_number() == DISTDIST_MODULE_VERSION_NUMBER)
  call shapes()
  call distances()
  call models()
  call results()
  call files()
  call faults()
  if (failures > 0) error stop 1
  print '(i0, a)', checks, ' checks passed'
  ! This would report any floating-point exception that the library left raised.
  stop
end program

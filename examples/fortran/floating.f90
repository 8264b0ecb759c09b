! A hazard code that floats ruptures on a bent fault, run with its own two loops and with the nodes that replace them.
!
!     gfortran $(pkg-config --variable=fortran_source distdist) floating.f90 $(pkg-config --libs distdist) && ./a.out

!> The part that stays: the fault, its magnitudes and a ground-motion model.
module study
  implicit none
  integer, parameter :: dp = kind(1d0)
  real(dp), parameter :: degree = acos(-1.0_dp) / 180
  ! A fault 49 km long with two bends, which dips to the south-west.
  real(dp), parameter :: trace(2, 4) = reshape([13.20_dp, 42.55_dp, 13.36_dp, 42.47_dp, 13.43_dp, 42.33_dp, &
                                                13.59_dp, 42.24_dp], [2, 4])
  real(dp), parameter :: dip = 50, depths(2) = [1, 15]
  real(dp), parameter :: magnitudes(3) = [5.7_dp, 6.2_dp, 6.7_dp], events(3) = [1e-2_dp, 3e-3_dp, 1e-3_dp]
  ! Two sites on the hanging wall, one on the footwall, one beyond the end, and two that are 30 and 80 km away.
  real(dp), parameter :: sites(2, 6) = reshape([13.33_dp, 42.39_dp, 13.42_dp, 42.22_dp, 13.42_dp, 42.45_dp, &
                                                13.12_dp, 42.57_dp, 13.00_dp, 42.17_dp, 14.20_dp, 42.90_dp], [2, 6])
  real(dp), parameter :: levels(5) = [0.02_dp, 0.05_dp, 0.15_dp, 0.4_dp, 1.0_dp]

contains

  !> The length and width of a rupture whose area is 10^(M - 4) square km.
  function rupture_km(magnitude)
    real(dp), intent(in) :: magnitude
    real(dp) :: rupture_km(2)
    rupture_km = sqrt(10**(magnitude - 4) * [2.0_dp, 0.5_dp])
  end function

  !> The chance that PGA exceeds each level in g. The formula is made up, in the manner of published ones.
  function exceeds(magnitude, seen)
    real(dp), intent(in) :: magnitude, seen(6)
    real(dp) :: exceeds(size(levels)), hanging_wall, ln_median
    associate (rrup => seen(1), rjb => seen(2), rx => seen(3), ry0 => seen(4), ztor => seen(5), depth => seen(6))
      hanging_wall = 0.5_dp * tanh(max(rx, 0.0_dp) / 5) * (1 - rjb / (rrup + 1)) * max(1 - ry0 / 10, 0.0_dp)
      ln_median = 0.8_dp + 0.6_dp * (magnitude - 6) - 1.1_dp * log(hypot(rrup, 6.0_dp)) + 0.02_dp * ztor &
                  + 0.01_dp * depth + hanging_wall
    end associate
    exceeds = erfc((log(levels) - ln_median) / (0.6_dp * sqrt(2.0_dp))) / 2
  end function

end module

!> The part that goes: the two loops, and the geometry under them. It makes no use of the library.
module loops
  use study
  implicit none
  private
  public :: by_loops
  real(dp), parameter :: earth_km = 6371
  integer, parameter :: vertices = size(trace, 2)

contains

  !> The mean of `exceeds` over positions no more than a step apart, which run from edge to edge or are cells' centres.
  subroutine by_loops(magnitude, site, step_km, centred, chance, evaluations)
    real(dp), intent(in) :: magnitude, site(2), step_km
    logical, intent(in) :: centred
    real(dp), intent(out) :: chance(size(levels))
    integer, intent(out) :: evaluations
    real(dp) :: edges(3, 2, vertices), along_km(vertices), fault_km(2), room_km(2), start_km(2), strike
    integer :: steps(2), counts(2), i, j
    strike = azimuth(trace(:, 1), trace(:, vertices))
    along_km(1) = 0
    do i = 2, vertices
      along_km(i) = along_km(i - 1) + arc_km(trace(:, i - 1), trace(:, i))
    end do
    do i = 1, vertices
      do j = 1, 2
        edges(:2, j, i) = on_map(site, moved(trace(:, i), strike + 90 * degree, depths(j) / tan(dip * degree)))
        edges(3, j, i) = depths(j)
      end do
    end do
    fault_km = [along_km(vertices), (depths(2) - depths(1)) / sin(dip * degree)]
    room_km = fault_km - rupture_km(magnitude)
    steps = ceiling(room_km / step_km)
    counts = steps + merge(0, 1, centred)
    chance = 0
    do i = 0, counts(1) - 1
      do j = 0, counts(2) - 1
        start_km = room_km * ([i, j] + merge(0.5_dp, 0.0_dp, centred)) / steps
        chance = chance + exceeds(magnitude, measured(start_km, start_km + rupture_km(magnitude)))
      end do
    end do
    evaluations = product(counts)
    chance = chance / evaluations

  contains

    !> Rrup, Rjb, Rx, Ry0, Ztor and the hypocentre's depth, of the rupture between two places along strike and down dip.
    function measured(from, to) result(seen)
      real(dp), intent(in) :: from(2), to(2)
      real(dp) :: seen(6), corners(3, 4), point(3), ends(2), ahead(2), turned
      integer :: k, first, last
      first = count(along_km(:vertices - 1) <= from(1))
      last = count(along_km(:vertices - 1) < to(1))
      seen = huge(seen)
      ahead = 0
      do k = first, last
        ends = [max(from(1), along_km(k)), min(to(1), along_km(k + 1))]
        corners(:, 1) = place(k, ends(1), from(2))
        corners(:, 2) = place(k, ends(2), from(2))
        corners(:, 3) = place(k, ends(2), to(2))
        corners(:, 4) = place(k, ends(1), to(2))
        seen(5:6) = [corners(3, 1), (corners(3, 1) + corners(3, 4)) / 2]
        ! Ry0 runs along the mean strike, in which segments count by their areas.
        point = corners(:, 2) - corners(:, 1)
        turned = atan2(point(1), point(2)) + convergence(corners(:, 1) + point / 2)
        ahead = ahead + norm2(cross(point, corners(:, 4) - corners(:, 1))) * [sin(turned), cos(turned)]
        ! Arcs are shorter at depth.
        point = nearest_within(corners)
        seen(1) = min(seen(1), sqrt(sum(point(:2)**2) * (1 - point(3) / earth_km) + point(3)**2))
        corners(3, :) = 0
        seen(2) = min(seen(2), norm2(nearest_within(corners)))
        ! For Rx, the top edge goes on beyond both of its ends.
        point = nearest_between(corners(:, 1), corners(:, 2), merge(-1e30_dp, 0.0_dp, k == first), &
                                merge(1e30_dp, 1.0_dp, k == last))
        if (norm2(point) < abs(seen(3))) then
          seen(3) = sign(norm2(point), corners(2, 1) * corners(1, 2) - corners(1, 1) * corners(2, 2))
        end if
      end do
      ends = [beyond(place(first, from(1), from(2)), ahead), beyond(place(last, to(1), from(2)), ahead)]
      seen(4) = merge(minval(abs(ends)), 0.0_dp, product(ends) > 0)
    end function

    !> The point of segment k that is so far along strike and down dip.
    function place(k, along, down)
      integer, intent(in) :: k
      real(dp), intent(in) :: along, down
      real(dp) :: place(3), profile(3, 2)
      profile = edges(:, :, k) + (edges(:, :, k + 1) - edges(:, :, k)) * (along - along_km(k)) &
                / (along_km(k + 1) - along_km(k))
      place = profile(:, 1) + (profile(:, 2) - profile(:, 1)) * down / fault_km(2)
    end function

    !> What a compass at this point adds to an azimuth on the site's map.
    real(dp) function convergence(point)
      real(dp), intent(in) :: point(3)
      convergence = point(1) / earth_km * tan(site(2) * degree)
    end function

    !> How far a point lies from the site along a compass heading, which is given by its parts east and north.
    real(dp) function beyond(point, heading)
      real(dp), intent(in) :: point(3), heading(2)
      real(dp) :: turned
      turned = atan2(heading(1), heading(2)) - convergence(point)
      beyond = point(1) * sin(turned) + point(2) * cos(turned)
    end function

  end subroutine

  !> The point of a line that is nearest the origin, between two shares of the way from a to b.
  function nearest_between(a, b, least, most) result(point)
    real(dp), intent(in) :: a(3), b(3), least, most
    real(dp) :: point(3)
    point = a + (b - a) * min(max(dot_product(a, a - b) / max(sum((b - a)**2), 1e-30_dp), least), most)
  end function

  !> The point of a flat, convex quadrilateral that is nearest the origin.
  function nearest_within(corners) result(point)
    real(dp), intent(in) :: corners(3, 4)
    real(dp) :: point(3), normal(3), other(3)
    logical :: is_over
    integer :: k
    normal = cross(corners(:, 3) - corners(:, 1), corners(:, 4) - corners(:, 2))
    point = corners(:, 1)
    is_over = .true.
    do k = 1, 4
      other = nearest_between(corners(:, k), corners(:, mod(k, 4) + 1), 0.0_dp, 1.0_dp)
      if (sum(other**2) < sum(point**2)) point = other
      if (dot_product(cross(corners(:, k), corners(:, mod(k, 4) + 1)), normal) <= 0) is_over = .false.
    end do
    if (is_over) point = normal * dot_product(normal, sum(corners, 2) / 4) / sum(normal**2)
  end function

  function cross(a, b)
    real(dp), intent(in) :: a(3), b(3)
    real(dp) :: cross(3)
    cross = [a(2) * b(3) - a(3) * b(2), a(3) * b(1) - a(1) * b(3), a(1) * b(2) - a(2) * b(1)]
  end function

  real(dp) function arc_km(a, b)
    real(dp), intent(in) :: a(2), b(2)
    real(dp) :: haversines(2)
    haversines = sin((b - a) * degree / 2)**2
    arc_km = 2 * earth_km * asin(sqrt(haversines(2) + cos(a(2) * degree) * cos(b(2) * degree) * haversines(1)))
  end function

  real(dp) function azimuth(a, b)
    real(dp), intent(in) :: a(2), b(2)
    associate (from => a(2) * degree, to => b(2) * degree, east => (b(1) - a(1)) * degree)
      azimuth = atan2(sin(east) * cos(to), cos(from) * sin(to) - sin(from) * cos(to) * cos(east))
    end associate
  end function

  !> The end of a great-circle arc.
  function moved(a, heading, km)
    real(dp), intent(in) :: a(2), heading, km
    real(dp) :: moved(2), sine
    associate (from => a(2) * degree, arc => km / earth_km)
      sine = sin(from) * cos(arc) + cos(from) * sin(arc) * cos(heading)
      moved = [a(1) + atan2(sin(heading) * sin(arc) * cos(from), cos(arc) - sin(from) * sine) / degree, &
               asin(sine) / degree]
    end associate
  end function

  !> East and north in km, on the map that keeps distances and azimuths from the site.
  function on_map(site, a)
    real(dp), intent(in) :: site(2), a(2)
    real(dp) :: on_map(2)
    on_map = arc_km(site, a) * [sin(azimuth(site, a)), cos(azimuth(site, a))]
  end function

end module

program floating
  use distdist
  use study
  use loops
  implicit none
  real(dp), parameter :: steps_km(4) = [5.0_dp, 2.0_dp, 1.0_dp, 0.5_dp], finest_km = 0.1_dp
  integer, parameter :: finenesses(4) = [1, 2, 4, 8]
  real(dp) :: reference(size(levels), size(sites, 2)), rates(size(levels), size(sites, 2))
  type(distdist_fault) :: fault
  character(28) :: label
  integer :: i, evaluations

  call hazard(step_km=finest_km, centred=.true.)
  reference = rates
  print '(a)', 'Positions                    evaluations  worst error'
  do i = 1, size(steps_km)
    call hazard(step_km=steps_km(i), centred=.false.)
    write (label, '(a, f3.1, a)') 'loops, edge to edge, ', steps_km(i), ' km'
    call report()
  end do
  do i = 1, size(steps_km)
    call hazard(step_km=steps_km(i), centred=.true.)
    write (label, '(a, f3.1, a)') 'loops, centred, ', steps_km(i), ' km'
    call report()
  end do
  call check(distdist_simple_fault_new(trace, dip, depths(1), depths(2), fault))
  do i = 1, size(finenesses)
    call hazard(fineness=finenesses(i))
    write (label, '(a, i0)') 'nodes, fineness ', finenesses(i)
    call report()
  end do
  call distdist_fault_free(fault)

contains

  !> The replacement for the whole of the module `loops`.
  subroutine by_nodes(magnitude, site, fineness, chance, nodes)
    real(dp), intent(in) :: magnitude, site(2)
    integer, intent(in) :: fineness
    real(dp), intent(out) :: chance(size(levels))
    integer, intent(out) :: nodes
    integer, parameter :: inputs(6) = [DISTDIST_INPUT_RRUP, DISTDIST_INPUT_RJB, DISTDIST_INPUT_RX, DISTDIST_INPUT_RY0, &
                                       DISTDIST_INPUT_ZTOR, DISTDIST_INPUT_HYPO_DEPTH]
    real(dp), allocatable :: weights(:), seen(:, :)
    integer :: k
    call check(distdist_fault_rupture_nodes(fault, rupture_km(magnitude), site, fineness, inputs, weights, seen))
    nodes = size(weights)
    chance = 0
    do k = 1, nodes
      chance = chance + weights(k) * exceeds(magnitude, seen(:, k))
    end do
  end subroutine

  !> Sets the annual rates of exceedance, and counts the evaluations of the ground-motion model.
  subroutine hazard(step_km, centred, fineness)
    real(dp), intent(in), optional :: step_km
    logical, intent(in), optional :: centred
    integer, intent(in), optional :: fineness
    real(dp) :: chance(size(levels))
    integer :: s, m, n
    rates = 0
    evaluations = 0
    do s = 1, size(sites, 2)
      do m = 1, size(magnitudes)
        if (present(fineness)) then
          call by_nodes(magnitudes(m), sites(:, s), fineness, chance, n)
        else
          call by_loops(magnitudes(m), sites(:, s), step_km, centred, chance, n)
        end if
        rates(:, s) = rates(:, s) + events(m) * chance
        evaluations = evaluations + n
      end do
    end do
  end subroutine

  !> The mean evaluations for one site and magnitude, and the worst error of any rate above 1e-6 a year.
  subroutine report()
    print '(a, i12, f12.2, a)', label, nint(real(evaluations, dp) / (size(sites, 2) * size(magnitudes))), &
      100 * maxval(abs(rates / reference - 1), mask=reference > 1e-6_dp), '%'
  end subroutine

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= DISTDIST_OK) error stop distdist_last_error()
  end subroutine

end program

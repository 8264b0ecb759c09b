! A classical hazard loop, run twice: with the distance histogram of a 5 km grid, and with the exact one.
!
!     gfortran $(pkg-config --variable=fortran_source distdist) histogram.f90 $(pkg-config --libs distdist) && ./a.out
program histogram
  use distdist
  implicit none
  integer, parameter :: dp = kind(1d0), bins = 200
  ! A zone and a site just outside it, in km, and levels of PGA in g.
  real(dp), parameter :: zone(2, 4) = reshape([4, -22, 58, -9, 49, 37, 9, 28], [2, 4]), site(3) = 0
  real(dp), parameter :: levels(4) = [0.1_dp, 0.2_dp, 0.4_dp, 0.8_dp]
  real(dp) :: edges(bins + 1), gridded(bins), exact(bins, 1), old, new
  type(distdist_shape) :: polygon
  integer :: i

  edges = [(0.5_dp * i, i = 0, bins)]
  call grid_histogram(5.0_dp, gridded)

  ! The replacement: one call gives the histogram, at as many sites as you like.
  call check(distdist_polygon_new(zone, polygon))
  call check(distdist_shape_query(polygon, DISTDIST_QUERY_BINS, reshape(site, [3, 1]), edges, exact))
  call distdist_shape_free(polygon)

  print '(a)', 'PGA (g)  rate, gridded  rate, exact  grid error'
  do i = 1, size(levels)
    old = annual_rate(levels(i), gridded)
    new = annual_rate(levels(i), exact(:, 1))
    print '(f7.1, es15.3, es13.3, f11.1, a)', levels(i), old, new, 100 * (old / new - 1), '%'
  end do

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= DISTDIST_OK) error stop distdist_last_error()
  end subroutine

  !> The part that goes: count the grid's nodes that lie in the zone, which is convex, by their distance.
  subroutine grid_histogram(step, share)
    real(dp), intent(in) :: step
    real(dp), intent(out) :: share(bins)
    real(dp) :: node(2), along(2, 4)
    integer :: ix, iy, bin
    along = cshift(zone, 1, dim=2) - zone
    share = 0
    do ix = -20, 20
      do iy = -20, 20
        node = step * [ix, iy]
        if (any(along(1, :) * (node(2) - zone(2, :)) < along(2, :) * (node(1) - zone(1, :)))) cycle
        bin = count(edges <= norm2(node - site(:2)))
        share(bin) = share(bin) + 1
      end do
    end do
    share = share / sum(share)
  end subroutine

  !> The part that stays: Gutenberg-Richter magnitudes from 5 to 7, and the ground motion of Cornell et al. (1979).
  real(dp) function annual_rate(level, share) result(rate)
    real(dp), intent(in) :: level, share(bins)
    real(dp) :: magnitude, events, ln_median(bins)
    integer :: m
    rate = 0
    do m = 1, 20
      magnitude = 4.95_dp + 0.1_dp * m
      events = 10**(4 - (magnitude - 0.05_dp)) - 10**(4 - (magnitude + 0.05_dp))
      ln_median = -0.152_dp + 0.859_dp * magnitude - 1.803_dp * log((edges(:bins) + edges(2:)) / 2 + 25)
      rate = rate + events * sum(share * erfc((log(level) - ln_median) / (0.57_dp * sqrt(2.0_dp))) / 2)
    end do
  end function

end program

//! Running sums of length, area and attitude over a sheet, from which any patch's follow in four look-ups.

use super::patches::Patch;
use super::point::{Point, locate, unit};
use crate::numeric::sphere::{cross, dot, minus, norm};

/// The sums are interpolated between rows and columns, which leaves an error of about 10⁻⁴ on a warped surface.
pub(super) const ROWS: usize = 32;
const COLUMN_KM: f64 = 5.0;
/// The share of a simple fault's width that stands for its top edge.
const TOP_STRIP: f64 = 1e-3;

/// Area, that times the cosine and sine of the dip and of the strike, and the width times the step in u.
type Terms = [f64; 6];

/// How a rupture's dip is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Dip {
    /// By area along the sheet's top edge, as on a simple fault, which takes nothing else from the sums.
    AlongTop,
    #[default]
    ByArea,
    /// As the mean plunge of its profiles. The terms for the dip are then a weight, and that times the plunge.
    OfProfiles,
}

#[derive(Debug, Default, PartialEq)]
pub(super) struct Sums {
    us: Vec<f64>,
    rows: usize,
    dip: Dip,
    /// By column and row, over all that comes before in both u and v.
    terms: Vec<Terms>,
    /// By column and row, along the row.
    lengths_km: Vec<f64>,
    /// By column of a simple fault, its attitude for each unit of u.
    pub(super) attitudes: Vec<[f32; 4]>,
}

/// A point rupture has the attitude of the surface this far about it, in u and v.
pub(super) const LEAST_SIZE: f64 = 1e-5;

/// The cosine and sine of the dip, and those of the strike, each times the area over which they are summed.
pub(super) type Attitude = [f64; 4];

/// An interval of the table, and the share of the way across it.
type Place = (usize, f64);

impl Sums {
    /// Those of a sheet whose columns lie between some `us`, and which has the `bottom` of each and a `point` at any u and v.
    pub(super) fn new(dip: Dip, us: &[f64], bottom: &dyn Fn(usize) -> f64, point: &dyn Fn([f64; 2]) -> Point) -> Self {
        let is_simple = dip == Dip::AlongTop;
        let rows = if is_simple { 1 } else { ROWS };
        let mut sums = Self {
            us: vec![0.0],
            rows,
            dip,
            terms: vec![[0.0; 6]; rows + 1],
            lengths_km: vec![0.0; rows + 1],
            attitudes: Vec::new(),
        };
        for (column, ends) in us.windows(2).enumerate() {
            let bottom = if is_simple { TOP_STRIP } else { bottom(column) };
            let profile = |u: f64| -> Vec<Point> {
                (0..=rows).map(|row| point([u, bottom.min(row as f64 / rows as f64)])).collect()
            };
            let mut left = profile(ends[0]);
            let length_km = left[0].distance_km(point([ends[1], 0.0]));
            let count = if is_simple { 1.0 } else { (length_km / COLUMN_KM).ceil().max(1.0) };
            for u in (1..=count as u32).map(|i| ends[0] + (ends[1] - ends[0]) * f64::from(i) / count) {
                let right = profile(u);
                sums.push(u, [&left, &right]);
                left = right;
            }
        }
        if is_simple {
            sums.attitudes =
                (0..us.len() - 1).map(|column| sums.attitude_along(column).map(|sum| sum as f32)).collect();
        }
        sums
    }

    fn push(&mut self, u: f64, [left, right]: [&[Point]; 2]) {
        let (before, step) = (self.terms.len() - self.rows - 1, u - self.us[self.us.len() - 1]);
        let mut running = [0.0; 6];
        for row in 0..=self.rows {
            let [b, d] = [left[row], right[row]].map(Point::cartesian_km);
            if row > 0 {
                let [a, c] = [left[row - 1], right[row - 1]].map(Point::cartesian_km);
                let (normal, middle) = (cross(minus(b, c), minus(d, a)), left[row - 1].between(right[row], 0.5));
                let (area, flat) = (0.5 * norm(normal), 0.5 * dot(normal, middle.up).abs());
                let [north, east, _] = middle.axes().local(minus(minus(c, a), minus(b, d)));
                let ([cos, sin], steep) = (unit([north, east]), 0.5 * norm(cross(normal, middle.up)));
                let width = 0.5 * (norm(minus(b, a)) + norm(minus(d, c)));
                let plunge = || 0.5 * (plunge(left[row - 1], left[row]) + plunge(right[row - 1], right[row]));
                let [flat, steep] =
                    if self.dip == Dip::OfProfiles { [width * step, width * step * plunge()] } else { [flat, steep] };
                let own = [area, flat, steep, area * cos, area * sin, width * step];
                running = std::array::from_fn(|i| running[i] + own[i]);
            }
            self.terms.push(std::array::from_fn(|i| self.terms[before + row][i] + running[i]));
            self.lengths_km.push(self.lengths_km[before + row] + norm(minus(d, b)));
        }
        self.us.push(u);
    }

    fn row(&self, v: f64) -> Place {
        let row = ((v * self.rows as f64) as usize).min(self.rows - 1);
        (row, v * self.rows as f64 - row as f64)
    }

    /// A value of the table between two rows, at the start of a column.
    #[inline(always)]
    fn between_rows(&self, value: impl Fn(usize) -> f64, column: usize, (row, down): Place) -> f64 {
        let place = column * (self.rows + 1) + row;
        value(place) + down * (value(place + 1) - value(place))
    }

    #[inline(always)]
    fn at(&self, value: impl Fn(usize) -> f64, (column, along): Place, row: Place) -> f64 {
        let (left, right) = (self.between_rows(&value, column, row), self.between_rows(&value, column + 1, row));
        left + along * (right - left)
    }

    /// The first `N` of a patch's terms.
    fn over<const N: usize>(&self, Patch { u, v }: Patch) -> [f64; N] {
        let ([start, end], [top, bottom]) = (u.map(|u| locate(&self.us, u)), v.map(|v| self.row(v)));
        std::array::from_fn(|term| {
            let at = |column, row| self.at(|place| self.terms[place][term], column, row);
            at(end, bottom) - at(start, bottom) - at(end, top) + at(start, top)
        })
    }

    pub(super) fn area_km2(&self, patch: Patch) -> f64 {
        self.over::<1>(patch)[0]
    }

    /// A patch's attitude, and its mean width.
    pub(super) fn attitude(&self, patch: Patch) -> (Attitude, f64) {
        let widened = |[from, to]: [f64; 2]| [from.min(to - LEAST_SIZE).max(0.0), to.max(from + LEAST_SIZE).min(1.0)];
        let (u, v) = (widened(patch.u), widened(patch.v));
        let [_, mut attitude @ .., width] = self.over::<6>(Patch { u, v });
        if self.dip == Dip::OfProfiles && attitude[0] > 0.0 {
            (attitude[1], attitude[0]) = (attitude[1] / attitude[0]).clamp(0.0, std::f64::consts::FRAC_PI_2).sin_cos();
        }
        (attitude, (width / (u[1] - u[0]) * (patch.v[1] - patch.v[0]) / (v[1] - v[0])).max(0.0))
    }

    fn attitude_along(&self, column: usize) -> Attitude {
        let ([_, a, b, c, d, _], [_, e, f, g, h, _]) = (self.terms[2 * column + 1], self.terms[2 * column + 3]);
        let scale = 1.0 / (self.us[column + 1] - self.us[column]);
        [scale * (e - a), scale * (f - b), scale * (g - c), scale * (h - d)]
    }

    /// The distance along the row at v from its start to u.
    pub(super) fn length_km(&self, [u, v]: [f64; 2]) -> f64 {
        self.at(|place| self.lengths_km[place], locate(&self.us, u), self.row(v))
    }

    /// The u at this distance along the row at v, or at the nearer of its ends.
    pub(super) fn along_row(&self, km: f64, v: f64) -> f64 {
        let row = self.row(v);
        self.u_where(km, |column| self.between_rows(|place| self.lengths_km[place], column, row))
    }

    /// The patch taken on along strike until it has this area, or to the end of the sheet.
    pub(super) fn lengthened(&self, Patch { u, v }: Patch, area_km2: f64) -> Patch {
        let (strip, (column, share)) = (self.strip(v), locate(&self.us, u[0]));
        let before = strip(column) + share * (strip(column + 1) - strip(column));
        Patch { u: [u[0], self.u_where(before + area_km2, &strip).max(u[1])], v }
    }

    /// The last u from which the sheet has this area left.
    pub(super) fn last_start(&self, area_km2: f64) -> f64 {
        self.u_where(self.area_km2(Patch::WHOLE) - area_km2, self.strip([0.0, 1.0]))
    }

    /// The area between two rows, up to a column.
    fn strip(&self, v: [f64; 2]) -> impl Fn(usize) -> f64 {
        let [top, bottom] = v.map(|v| self.row(v));
        let area = |i: usize| self.terms[i][0];
        move |column| self.between_rows(area, column, bottom) - self.between_rows(area, column, top)
    }

    /// The v to which a rupture from `top` must reach for this area, which may be negative to go up, or else the
    /// sheet's edge.
    pub(super) fn deepened(&self, u: [f64; 2], top: f64, area_km2: f64) -> f64 {
        let ([start, end], (row, down)) = (u.map(|u| locate(&self.us, u)), self.row(top));
        let before = |(column, along): Place, row: usize| {
            let place = column * (self.rows + 1) + row;
            self.terms[place][0] + along * (self.terms[place + self.rows + 1][0] - self.terms[place][0])
        };
        let area = |row: usize| before(end, row) - before(start, row);
        let (row, share) = invert(self.rows, area(row) + down * (area(row + 1) - area(row)) + area_km2, area);
        (row as f64 + share) / self.rows as f64
    }

    fn u_where(&self, wanted: f64, rising: impl Fn(usize) -> f64) -> f64 {
        let (column, share) = invert(self.us.len() - 1, wanted, rising);
        self.us[column] + share * (self.us[column + 1] - self.us[column])
    }
}

/// The angle below the horizontal of the line from one point to another.
fn plunge(from: Point, to: Point) -> f64 {
    let [north, east, up] = from.between(to, 0.5).axes().local(minus(from.cartesian_km(), to.cartesian_km()));
    up.atan2(north.hypot(east))
}

/// Where a function that rises, and is straight on each of `count` intervals, has a value. It is given at their ends.
#[inline(always)]
fn invert(count: usize, wanted: f64, rising: impl Fn(usize) -> f64) -> Place {
    let (mut low, mut size) = (0, count);
    while size > 1 {
        let half = size / 2;
        (low, size) = (std::hint::select_unpredictable(rising(low + half) <= wanted, low + half, low), size - half);
    }
    let (from, to) = (rising(low), rising(low + 1));
    (low, if to > from { ((wanted - from) / (to - from)).clamp(0.0, 1.0) } else { 1.0 })
}

//! What a geometry must tell a fan.

/// A straight piece of boundary that leads away from the foot of the perpendicular from the centre to its line.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    /// From the centre to the foot: positive if the centre is on the interior's side.
    pub across: f64,
    /// From the foot to the near end.
    pub start: f64,
    /// From the near end to the far one. A difference of the two would lose a small, far shape's digits.
    pub length: f64,
    /// What [`Surface::factors`] gave.
    pub factors: [f64; 2],
}

/// A circle about the centre.
#[derive(Debug, Clone, Copy)]
pub struct Circle {
    /// Its radius.
    pub radius: f64,
    /// The reciprocal of the radius.
    pub inverse: f64,
    /// The area of a sector of one radian.
    pub sector: f64,
}

impl Circle {
    #[inline(always)]
    pub(super) fn new<S: Surface>(radius: f64) -> Self {
        Self { radius, inverse: 1.0 / radius, sector: S::sector(radius) }
    }
}

/// What a circle makes of a piece. All four are signed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cut {
    /// The triangle on the part within the circle.
    pub inner: f64,
    /// The triangle on the part beyond it.
    pub outer: f64,
    /// The angle of the part within it.
    pub inner_angle: f64,
    /// The angle of the part beyond it.
    pub outer_angle: f64,
}

/// A geometry. Its functions must be free of branches and calls, and marked `#[inline(always)]`.
pub trait Surface {
    /// What a piece adds to the area within a circle, as coefficients of functions of the radius alone.
    type Series: Copy + AsRef<[f64]> + AsMut<[f64]>;

    /// The series that adds nothing.
    const ZERO: Self::Series;

    /// The area of a sector of one radian.
    fn sector(radius: f64) -> f64;

    /// The distance from the centre to the point at `along` from the foot.
    fn distance(across: f64, along: f64) -> f64;

    /// Whatever [`cut`](Self::cut) would otherwise work out for every radius.
    fn factors(piece: Piece) -> [f64; 2];

    /// Must hold for every circle, whether or not it meets the piece.
    fn cut(piece: Piece, circle: Circle) -> Cut;

    /// The least radius at which the series of a piece this far `across` holds.
    fn series_reach(across: f64) -> f64;

    /// The series for circles that cut the piece. Lengths are multiplied by `scale` before their powers are taken.
    fn series(piece: Piece, scale: f64) -> Self::Series;

    /// The value of a sum of series.
    fn series_area(series: &Self::Series, circle: Circle, scale: f64) -> f64;
}

/// `value` within [0, `most`], and 0 for NaN. Unlike `f64::clamp`, it is two instructions.
#[inline(always)]
pub fn within(value: f64, most: f64) -> f64 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < most { value } else { most }
}

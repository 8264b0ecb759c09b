//! The part of a zone's boundary in the hemisphere about a site, or about its antipode.
//!
//! Every arc is measured by the tangent of half its angle, which stays within [0, 1] here and makes all but one square
//! root rational. For the right triangle with legs P and T, the hypotenuse has R² = (P² + T²)/(1 + P²T²), the area is
//! 2 atan PT, and the angle at the centre is that of the vector (P (1 − T²), T (1 + P²)).

use geom2d::fan::{Circle, Cut, Fan, FanBuilder, Piece, Surface, within};

/// tan(π/8). No piece spans a wider angle, so that its arctangents are polynomials.
const WIDEST: f64 = std::f64::consts::SQRT_2 - 1.0;
/// A great circle nearer than this to the centre passes through it. Its square would underflow.
const NEGLIGIBLE: f64 = 1e-100;

#[derive(Debug)]
pub(super) struct HalfBuilder {
    pieces: FanBuilder,
    empty: bool,
}

impl HalfBuilder {
    pub(super) fn with_capacity(pieces: usize) -> Self {
        Self { pieces: FanBuilder::with_capacity(pieces), empty: true }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.empty
    }

    /// Adds the arc that begins at `start` from the foot and has the length `span`. Returns whether it passes the foot.
    pub(super) fn add(&mut self, across: f64, start: f64, span: f64) -> bool {
        self.empty = false;
        let passes = start < 0.0 && span > -start;
        if passes {
            self.add_piece(across, 0.0, -start);
            self.add_piece(across, 0.0, within((span + start) / (1.0 - span * start), 1.0));
        } else {
            let length = span * (1.0 + start * start) / (1.0 - span * start);
            self.add_piece(across, if start < 0.0 { within(-start - length, 1.0) } else { start }, length);
        }
        passes
    }

    fn add_piece(&mut self, across: f64, mut start: f64, mut length: f64) {
        if across.abs() < NEGLIGIBLE {
            return;
        }
        let (width, stretch) = (across.abs(), 1.0 + across * across);
        loop {
            let [sin, cos] = turn(width, start, length, start + length);
            if sin <= WIDEST * (1.0 + 1e-9) * cos {
                return self.pieces.push(across, start, length);
            }
            // Turn the direction to the start by π/8, and solve y/x = T (1 + P²)/(P (1 − T²)) for T.
            let (x, y) = (width * (1.0 - start * start), start * stretch);
            let (x, y) = ((x - WIDEST * y) * stretch, 2.0 * (y + WIDEST * x) * width);
            let part = within(y / (x + (x * x + y * y).sqrt()) - start, length);
            self.pieces.push(across, start, part);
            (start, length) = (start + part, length - part);
            if part == 0.0 {
                return;
            }
        }
    }

    pub(super) fn finish(self) -> Fan<Round> {
        self.pieces.finish()
    }
}

/// The sine and cosine, times one factor, of the angle at the centre between two points that are `length` apart.
#[inline(always)]
fn turn(across: f64, from: f64, length: f64, to: f64) -> [f64; 2] {
    let (square, stretch) = (across * across, 1.0 + across * across);
    let sin = across * stretch * length * (1.0 + from * to);
    [sin, square * (1.0 - to * to) * (1.0 - from * from) + to * stretch * stretch * from]
}

#[derive(Debug)]
pub(super) struct Round;

impl Surface for Round {
    /// A constant and a sector's angle; from place 2, tanⁿ p for odd n; from place 16, tanⁿ p − sinⁿ p.
    type Series = [f64; 32];

    const ZERO: Self::Series = [0.0; 32];

    /// 1 − cos r.
    #[inline(always)]
    fn sector(radius: f64) -> f64 {
        2.0 * radius * radius / (1.0 + radius * radius)
    }

    #[inline(always)]
    fn distance(across: f64, along: f64) -> f64 {
        ((across * across + along * along) / (1.0 + across * across * along * along)).sqrt()
    }

    #[inline(always)]
    fn factors(_: Piece) -> [f64; 2] {
        [0.0; 2]
    }

    #[inline(always)]
    fn cut(Piece { across, start, length, .. }: Piece, Circle { radius, .. }: Circle) -> Cut {
        // The root is NaN for a circle that does not reach the line, and nothing is then inside.
        let product = radius * across;
        let reach = ((radius - across) * (radius + across) / (-product).mul_add(product, 1.0)).sqrt();
        let inner = within(reach - start, length);
        let (outer, crossing, end) = (length - inner, start + inner, start + length);
        let ([inner_sin, inner_cos], [outer_sin, outer_cos]) =
            (turn(across, start, inner, crossing), turn(across, crossing, outer, end));
        Cut {
            inner: triangle(across, crossing, inner, start),
            outer: triangle(across, crossing, outer, end),
            inner_angle: vmath::atan_small(inner_sin / inner_cos),
            outer_angle: vmath::atan_small(outer_sin / outer_cos),
        }
    }

    /// Where sin r = 2 tan p.
    #[inline(always)]
    fn series_reach(across: f64) -> f64 {
        let sin = 4.0 * across.abs() / (1.0 - across * across);
        if sin < 1.0 { sin / (1.0 + (1.0 - sin * sin).sqrt()) } else { f64::INFINITY }
    }

    #[inline(always)]
    fn series(Piece { across, start, length, .. }: Piece, scale: f64) -> Self::Series {
        let (sin, tan) = (2.0 * across / (1.0 + across * across), 2.0 * across / (1.0 - across * across));
        let (far, mut series) = (Self::distance(across, start + length), Self::ZERO);
        series[0] = -2.0 * vmath::atan_small(across * start);
        series[1] = -vmath::asin_small(tan * (1.0 - far * far) / (2.0 * far));
        // `drop` is 1 − cosⁿ p.
        let (mut power, square, mut drop) = (tan * scale, (tan * scale).powi(2), sin * across);
        for i in 0..vmath::ASIN_COEFFICIENTS.len() {
            (series[2 + i], series[16 + i]) = (power, power * drop);
            (power, drop) = (power * square, drop.mul_add(1.0 - sin * sin, sin * sin));
        }
        series
    }

    /// Beside its constants, a piece adds asin(sin p/sin r) − cos r asin(tan p/tan r). The n-th powers in these two
    /// nearly cancel, and are regrouped as (tanⁿ p (1 − cosⁿ⁺¹ r) − (tanⁿ p − sinⁿ p))/sinⁿ r.
    #[inline(always)]
    fn series_area(series: &Self::Series, circle: Circle, scale: f64) -> f64 {
        let sin = circle.sector * circle.inverse;
        let inverse = 1.0 / (sin * scale);
        let (mut sum, mut power, mut drop) = (0.0, inverse, sin * sin);
        for (i, coefficient) in vmath::ASIN_COEFFICIENTS.into_iter().enumerate() {
            sum = series[2 + i].mul_add(drop, -series[16 + i]).mul_add(coefficient * power, sum);
            (power, drop) = (power * (inverse * inverse), drop.mul_add(1.0 - sin * sin, sin * sin));
        }
        series[0] + circle.sector * series[1] + sum
    }
}

/// The signed area between the centre and two points that are `length` apart.
#[inline(always)]
fn triangle(across: f64, from: f64, length: f64, to: f64) -> f64 {
    2.0 * vmath::atan_small(across * length / (across * across * to).mul_add(from, 1.0))
}

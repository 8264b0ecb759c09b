//! Arithmetic on points.

pub(crate) type Point = [f64; 2];

#[inline(always)]
pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline(always)]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline(always)]
pub(crate) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

#[inline(always)]
pub(crate) fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// About twice the area of a triangle, positive if it runs anticlockwise. The sign is exact.
#[inline]
pub(crate) fn orient(a: Point, b: Point, c: Point) -> f64 {
    let [a, b, c] = [a, b, c].map(|[x, y]| robust::Coord { x, y });
    robust::orient2d(a, b, c)
}

/// Each vertex of an open ring with the next.
pub(crate) fn edges(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    ring.iter().zip(ring.iter().skip(1).chain(ring.first())).map(|(&from, &to)| [from, to])
}

/// The area on the left of all the edges, correct to rounding however thin or far from the origin it is.
pub(crate) fn signed_area(edges: impl Iterator<Item = [Point; 2]>) -> f64 {
    let two_sum = |a: f64, b: f64| {
        let sum = a + b;
        (sum, (a - (sum - (sum - a))) + (b - (sum - a)))
    };
    let (mut origin, mut total, mut rest) = (None, 0.0, 0.0);
    for [a, b] in edges {
        // The trapezoid rule, with every rounding error carried in `rest`.
        let base = *origin.get_or_insert(a[1]);
        let (width, width_rest) = two_sum(a[0], -b[0]);
        for y in [a[1], b[1]] {
            let (height, height_rest) = two_sum(y, -base);
            let product = width * height;
            let (sum, lost) = two_sum(total, product);
            total = sum;
            rest += lost + width.mul_add(height, -product) + width * height_rest + width_rest * height;
        }
    }
    0.5 * (total + rest)
}

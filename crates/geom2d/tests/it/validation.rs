//! Validation against a test of every pair of edges, and triangulation against point location.

use geom2d::{Location, Polygon};
use proptest::prelude::*;

use crate::random::{Ring, build, lattice_rings, seeded, star};

type Point = [f64; 2];

/// Exact on the lattice.
fn orient(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn edges(ring: &Ring) -> Vec<[Point; 2]> {
    (0..ring.len()).map(|i| [ring[i], ring[(i + 1) % ring.len()]]).filter(|[a, b]| a != b).collect()
}

fn is_on([a, b]: [Point; 2], point: Point) -> bool {
    orient(a, b, point) == 0.0 && (a <= point) == (point <= b) || point == a || point == b
}

fn encloses(ring: &Ring, point: Point) -> bool {
    let crosses =
        |[a, b]: &[Point; 2]| (a[1] < point[1]) != (b[1] < point[1]) && (orient(*a, *b, point) > 0.0) == (a[1] < b[1]);
    edges(ring).into_iter().filter(crosses).count() % 2 == 1
}

/// Points just beside every stretch of edge between lattice points, which meet every face that the rings make.
fn probes(rings: &[Ring]) -> impl Iterator<Item = Point> {
    rings.iter().flat_map(edges).flat_map(|[a, b]| {
        let beside = move |t: f64, side: f64| {
            [a[0] + t * (b[0] - a[0]) - side * (b[1] - a[1]), a[1] + t * (b[1] - a[1]) + side * (b[0] - a[0])]
        };
        (0..8).flat_map(move |i| [-1e-6, 1e-6].map(|side| beside((f64::from(i) + 0.4321) / 8.0, side)))
    })
}

fn is_valid(rings: &[Ring]) -> bool {
    let all: Vec<_> = rings.iter().map(edges).collect();
    let numbered: Vec<_> = (0..all.len()).flat_map(|ring| (0..all[ring].len()).map(move |i| (ring, i))).collect();
    let agree = |(r, i): (usize, usize), (s, j): (usize, usize)| {
        let (e, f) = (all[r][i], all[s][j]);
        let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| orient(a, b, c) * orient(a, b, d) < 0.0;
        let shared: Vec<_> = e.into_iter().chain(f).filter(|&point| is_on(e, point) && is_on(f, point)).collect();
        let may_touch = r != s || j == i + 1 || j + 1 - i == all[r].len();
        !(parts(e, f) && parts(f, e)) && shared.iter().all(|&point| may_touch && point == shared[0])
    };
    let holes_at = |point| rings[1..].iter().filter(|hole| encloses(hole, point)).count();
    all.iter().all(|edges| edges.len() >= 3)
        && numbered.iter().enumerate().all(|(k, &first)| numbered[k + 1..].iter().all(|&second| agree(first, second)))
        && probes(rings).all(|point| holes_at(point) <= usize::from(encloses(&rings[0], point)))
}

fn assert_tiled(polygon: &Polygon) {
    let (triangles, vertices) = (polygon.triangles(), polygon.rings().concat());
    assert!(triangles.iter().all(|&[a, b, c]| orient(a, b, c) > 0.0 && [a, b, c].iter().all(|v| vertices.contains(v))));
    let area: f64 = triangles.iter().map(|&[a, b, c]| 0.5 * orient(a, b, c)).sum();
    assert!((area - polygon.area()).abs() < 1e-11);
    for point in probes(polygon.rings()) {
        let cover = triangles.iter().filter(|t| (0..3).all(|i| orient(t[i], t[(i + 1) % 3], point) > 0.0)).count();
        let inside = polygon.rings().iter().filter(|ring| encloses(ring, point)).count() % 2;
        assert_eq!((cover, polygon.locate(point) == Location::Inside), (inside, inside == 1));
    }
}

proptest! {
    #![proptest_config(seeded(40_000))]
    #[test]
    fn exactly_the_valid_rings_are_accepted_and_tiled(rings in lattice_rings()) {
        let polygon = build(&rings);
        prop_assert_eq!(polygon.is_ok(), is_valid(&rings), "{:?}", polygon);
        polygon.iter().for_each(assert_tiled);
    }
}

proptest! {
    #![proptest_config(seeded(100))]
    #[test]
    fn stars_are_tiled(polygon in star()) {
        assert_tiled(&polygon);
    }
}

#[test]
fn each_fault_is_named() {
    let square = vec![[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
    let with = |hole: [Point; 3]| vec![square.clone(), hole.to_vec()];
    let cases = [
        (vec![vec![]], "ring 0 has zero area"),
        (with([[1.0, 1.0], [2.0, 2.0], [3.0, 3.0]]), "ring 1 has zero area"),
        (with([[1.0, 1.0], [2.0, 1.0], [f64::NAN, 3.0]]), "vertex 2 of ring 1 has the coordinate NaN"),
        (with([[5.0, 1.0], [6.0, 1.0], [6.0, 2.0]]), "ring 1 is a hole, but the edge from vertex 0 to vertex 1 lies"),
        (with([[-9.0, -1.0], [20.0, -1.0], [2.0, 20.0]]), "ring 1 is a hole, but"),
        (with([[3.0, 1.0], [6.0, 1.0], [3.0, 2.0]]), "ring 1 crosses ring 0: the edge from vertex 0 to vertex 1 of"),
        (with([[1.0, 0.0], [2.0, 0.0], [2.0, 1.0]]), "ring 1 runs along ring 0"),
        (
            vec![vec![[0.0, 0.0], [0.0, 0.0], [1.0, 1.0], [2.0, 2.0], [2.0, 0.0], [1.0, 1.0], [0.0, 2.0]]],
            "ring 0 crosses or touches itself: the edge from vertex 2 to vertex 3 meets the edge from vertex 5 to vertex 6",
        ),
    ];
    for (rings, start) in cases {
        let message = build(&rings).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn rings_are_opened_and_turned() {
    let polygon =
        Polygon::new([[-0.0, 0.0], [0.0, 2.0], [0.0, 2.0], [3.0, 2.0], [3.0, 1.0], [3.0, 0.0], [0.0, 0.0]]).unwrap();
    assert_eq!(polygon.rings(), [[[0.0, 0.0], [3.0, 0.0], [3.0, 1.0], [3.0, 2.0], [0.0, 2.0]]]);
    assert_eq!([[3.0, 0.5], [0.0, 2.0], [1.0, 0.0]].map(|point| polygon.locate(point)), [Location::Boundary; 3]);
    assert_eq!([[1.0, 1.0], [6.0, 6.0], [1.0, -2.0]].map(|point| polygon.nearest_distance(point)), [0.0, 5.0, 2.0]);
    assert_eq!((polygon.boundary_distance([1.0, 1.5]), polygon.farthest_distance([0.0, -2.0])), (0.5, 5.0));
}

#[test]
fn a_sliver_far_from_the_origin_has_its_exact_area() {
    // Consecutive Fibonacci numbers span half a lattice cell.
    let (a, b, c) = (701_408_733.0, 1_134_903_170.0, 1_836_311_903.0);
    assert_eq!(Polygon::new([[1e12, 1e12], [1e12 + a, 1e12 + b], [1e12 + b, 1e12 + c]]).unwrap().area(), 0.5);
}

/// Every edge meets the sweep line at once, so a quadratic step would take minutes.
#[test]
fn a_comb_of_many_teeth_is_accepted() {
    let teeth = (0..=100_000).map(|i| [f64::from(1 + i % 2), f64::from(i)]);
    let comb = Polygon::new(teeth.chain([[0.0, 1e5], [0.0, 0.0]])).unwrap();
    assert_eq!((comb.area(), comb.triangles().len()), (1.5e5, 100_001));
}

//! The faults of tests/data/openquake/faults.xml, as the Rust interface builds them.

use psha::fault::{FaultSurface, Floating, ListedRupture};
use psha::{Magnitudes, Scaling, Source};

pub(crate) fn magnitudes() -> Magnitudes {
    Magnitudes::arbitrary([(6.0, 0.01), (6.5, 0.002)]).unwrap()
}

pub(crate) fn floating() -> Floating {
    Floating::new(Scaling::Wc1994, 1.5, -90.0).unwrap()
}

pub(crate) fn simple() -> FaultSurface {
    FaultSurface::simple([[7.5, 47.0], [7.6, 47.2], [7.6, 47.4]], 60.0, 2.0, 14.0).unwrap()
}

pub(crate) fn plane() -> FaultSurface {
    FaultSurface::plane([[8.5, 47.0, 1.0], [8.5, 47.2, 1.0], [8.6, 47.2, 12.0], [8.6, 47.0, 12.0]]).unwrap()
}

/// One of each kind.
pub(crate) fn sources() -> [Source; 6] {
    let edges = [(8.0, 1.0), (8.1, 6.0), (8.15, 15.0)].map(|(lon, km)| vec![[lon, 47.0, km], [lon, 47.4, km + 1.0]]);
    let profiles = [(47.0, 18.0), (47.4, 16.0)].map(|(lat, km)| vec![[8.3, lat, 0.0], [8.4, lat, km]]);
    let (complex, kite) = (FaultSurface::complex(&edges).unwrap(), FaultSurface::kite(&profiles).unwrap());
    let points = FaultSurface::points([[8.2, 47.3, 5.0], [8.25, 47.3, 9.0]]).unwrap();
    let gridded = ListedRupture::new(points, 6.125, 10.0, &[0.9, 0.08, 0.02]).unwrap();
    let both = FaultSurface::joined([plane(), kite.clone()]).unwrap();
    let multi =
        [ListedRupture::new(plane(), 6.5, 90.0, &[0.75, 0.25]), ListedRupture::new(both, 7.0, 80.0, &[0.96, 0.04])];
    [
        Source::fault("simple", simple(), magnitudes(), floating()),
        Source::fault("complex", complex, magnitudes(), floating()),
        Source::fault("kite", kite, magnitudes(), floating()),
        Source::characteristic("whole", plane(), magnitudes(), 90.0),
        Source::listed("listed", 50.0, [gridded.with_hypocentre([8.2, 47.3, 7.0]).unwrap()]),
        Source::listed("multi", 50.0, multi.map(Result::unwrap)),
    ]
    .map(Result::unwrap)
}

/// Sources cannot be compared, but they print all that they hold.
#[track_caller]
pub(crate) fn assert_same(found: &Source, expected: Source) {
    let expected = expected.with_name(found.name()).with_region(found.region());
    assert!(format!("{found:?}") == format!("{expected:?}"), "{found:?}\nis not\n{expected:?}");
}

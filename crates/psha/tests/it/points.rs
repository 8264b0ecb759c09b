//! Multi-point sources, against a closed form and against their points one by one.

use psha::gmm::{self, Measure, SiteConditions};
use psha::{
    Branch, BranchSet, Calculation, Change, Depths, Levels, Magnitudes, Model, NodalPlane, Path, Ruptures, Scaling,
    Site, Source, Statistic,
};

use crate::two_zones::{assert_close, settings};

fn points() -> impl Iterator<Item = ([f64; 2], Magnitudes)> {
    (0..144).map(|i| {
        let law =
            Magnitudes::binned_gutenberg_richter(1.0 + 0.01 * f64::from(i), 1.0, 5.0, 6.0 + f64::from(i % 2), 0.5);
        ([0.1 * f64::from(i % 12), 0.1 * f64::from(i / 12)], law.unwrap())
    })
}

fn parts() -> (Depths, Ruptures) {
    let planes = [(NodalPlane::new(30.0, 60.0, 90.0).unwrap(), 1.0)];
    (Depths::fixed(7.0).unwrap(), Ruptures::new(Scaling::Wc1994, 1.5, 0.0, 15.0, planes).unwrap())
}

fn calculation(sources: Vec<Source>, sites: u32) -> Calculation {
    let mut model = Model::new(sources);
    model.set_ground_motion(None, [(gmm::by_name("BooreEtAl2014").unwrap(), 1.0)]).unwrap();
    let branches = [("same", 0.0), ("more", 0.5)].map(|(id, by)| Branch::new(id, Change::ShiftMaxKeepingA(by), 0.5));
    model.add_branch_set(BranchSet::new("Mmax", branches).unwrap()).unwrap();
    let site = |i| Site::new([0.007 * f64::from(i), 0.53]).with_conditions(SiteConditions::default().with_vs30(500.0));
    let levels = Levels::new([(Measure::Pga, [1e-6, 0.05, 0.4])]).unwrap();
    Calculation::new(&model, levels, (0..sites).map(site).collect::<Vec<_>>(), settings(Some(3.0))).unwrap()
}

#[test]
fn a_branch_changes_each_point_and_points_that_are_sources_of_their_own_share_tables_too() {
    let (depths, ruptures) = parts();
    let one = |(i, (at, law)): (usize, _)| Source::point(i.to_string(), at, law, depths.clone(), ruptures.clone());
    let apart: Vec<Source> = points().enumerate().map(one).collect::<Result<_, _>>().unwrap();
    let together = vec![Source::points("grid", points(), depths.clone(), ruptures.clone()).unwrap()];
    // The lowest level is always exceeded, and each branch has its own Mmax.
    let rate =
        |i: i32, by: f64| 10_f64.powf(0.01 * f64::from(i) - 4.0) * (1.0 - 0.1_f64.powf(1.0 + f64::from(i % 2) + by));
    let all: f64 = (0..144).map(|i| 0.5 * (rate(i, 0.0) + rate(i, 0.5))).sum();
    let exact = calculation(apart.clone(), 1);
    assert!(exact.paths().unwrap().iter().all(|used| used.path == Path::Direct));
    let exact = exact.curves(0..1).unwrap();
    for sources in [apart, together] {
        let map = calculation(sources, 200);
        assert!(map.paths().unwrap().iter().all(|used| used.path == Path::Tables));
        let curves = map.curves(0..1).unwrap();
        assert_close(curves.rates(0)[0], all);
        let [found, expected] = [&curves, &exact].map(|curves| curves.probabilities(0, Statistic::Mean));
        found.iter().zip(expected).for_each(|(&found, &expected)| assert_close(found, expected));
    }
}

#[test]
fn a_point_off_the_earth_or_with_continuous_magnitudes_is_named() {
    let continuous = Magnitudes::gutenberg_richter(0.1, 1.0, 5.0, 7.0).unwrap();
    for (last, cause) in [(([0.0, 91.0], points().next().unwrap().1), "latitude"), (([0.0; 2], continuous), "in bins")]
    {
        let error = Source::points("grid", points().chain([last]), parts().0, parts().1).unwrap_err().to_string();
        assert!(error.contains("point 145") && error.contains(cause), "{error}");
    }
}

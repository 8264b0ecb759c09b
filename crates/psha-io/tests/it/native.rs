//! A native job is read as the model that the Rust interface builds from the same numbers.

use std::fs;

use psha::gmm::{Input, Measure, SiteConditions};
use psha::{
    Branch, BranchSet, Change, Depths, DisaggregationRequest, Edges, Epsilon, Magnitudes, MapMethod, MaximumDistance,
    NodalPlane, Ruptures, Scaling, Settings, Source, Target,
};
use psha_io::{Job, ReadOptions};

pub(crate) const JOB: &str = r#"coordinates = "geographic"
years = 50
sites = [[13.4, 42.3]]
ground_motion = "Cornell1979"
[levels]
PGA = [0.1, 0.2]
[[source]]
name = "north"
geometry = { shape = "polygon", rings = [[[13, 42], [14, 42], [13.5, 43]]] }
magnitudes = { rate = 0.1, b = 1, min = 5, max = 7 }
depth_km = 10
"#;

/// The job, or its problems with file names relative to it.
pub(crate) fn read(job: &str, overrides: &[(&str, &str)], files: &[(&str, &str)]) -> Result<Job, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain([&("job.toml", job)]) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let options = overrides.iter().fold(ReadOptions::new(), |options, &(key, value)| options.with_override(key, value));
    let prefix = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    Job::read(folder.path().join("job.toml"), &options).map_err(|problems| problems.to_string().replace(&prefix, ""))
}

fn with(overrides: &[(&str, &str)]) -> Job {
    read(JOB, overrides, &[]).unwrap()
}

fn sources(job: &Job) -> &[Source] {
    job.model().source_models()[0].sources()
}

fn north(key: &str, value: &str) -> Source {
    sources(&with(&[(&format!("source.north.{key}"), value)]))[0].clone()
}

fn models<'a>(job: &'a Job, region: &str) -> Vec<(&'a str, f64)> {
    job.model().ground_motion(region).iter().map(|(model, weight)| (model.name(), *weight)).collect()
}

#[test]
fn what_is_left_out_bounds_nothing() {
    let job = with(&[]);
    assert_eq!(job.settings(), &Settings::new(50.0).unwrap());
    assert_eq!(sources(&job)[0].magnitudes(), &Magnitudes::gutenberg_richter(0.1, 1.0, 5.0, 7.0).unwrap());
    assert_eq!(sources(&job)[0].ruptures(), &Ruptures::points());
    assert!(job.poes().is_empty() && job.disaggregations().is_empty() && job.warnings().is_empty());
}

#[test]
fn settings_levels_and_probabilities() {
    let keys = "version = 1\ntruncation = 2.5\ntolerance = 1e-4\nquantiles = [0.16, 0.84]\nsamples = 1_000\nseed = 7\n\
                rate_statistics = true\nminimum_magnitude = 5.2\nmaximum_distance_km = [[5, 100], [8, 300]]\n\
                poes = 0.5\nreturn_periods = [475]\n";
    let job = read(&(keys.to_owned() + JOB), &[("levels.PGA", "{ from = 0.01, to = 1, count = 3 }")], &[]).unwrap();
    let mut wanted = Settings::new(50.0).unwrap();
    wanted.set_truncation(Some(2.5)).unwrap();
    wanted.set_tolerance(1e-4).unwrap();
    wanted.set_quantiles(&[0.16, 0.84]).unwrap();
    wanted.set_samples(Some(1_000)).unwrap();
    wanted.set_seed(7);
    wanted.set_rate_statistics(true);
    wanted.set_minimum_magnitude(None, 5.2).unwrap();
    wanted.set_maximum_distance(None, MaximumDistance::by_magnitude([(5.0, 100.0), (8.0, 300.0)]).unwrap());
    assert_eq!(job.settings(), &wanted);
    assert_eq!(job.levels().values(), [0.01, 0.1, 1.0]);
    assert!(job.poes()[0] == 0.5 && (job.poes()[1] - 0.099_912_373_7).abs() < 1e-9, "{:?}", job.poes());
}

#[test]
fn every_kind_of_magnitudes() {
    let characteristic = "kind = 'youngs-coppersmith', min = 5, b = 0.9, characteristic = 7, bin_width = 0.1";
    let cases = [
        (
            "a = 3, b = 1, min = 5, max = 7, bin_width = 0.2",
            Magnitudes::binned_gutenberg_richter(3.0, 1.0, 5.0, 7.0, 0.2),
        ),
        (
            "kind = 'incremental', first = 5.5, bin_width = 1, rates = [2, 1]",
            Magnitudes::arbitrary([(5.5, 2.0), (6.5, 1.0)]),
        ),
        (
            "kind = 'tapered', a = 4, b = 0.9, min = 6, corner = 7, max = 8, bin_width = 0.25",
            Magnitudes::tapered_gutenberg_richter(4.0, 0.9, [6.0, 7.0, 8.0], 0.25),
        ),
        ("kind = 'arbitrary', values = [7, 6], rates = [1, 2]", Magnitudes::arbitrary([(6.0, 2.0), (7.0, 1.0)])),
        (
            &format!("{characteristic}, characteristic_rate = 0.01"),
            Magnitudes::youngs_coppersmith(5.0, 0.9, 7.0, 0.01, 0.1),
        ),
        (
            &format!("{characteristic}, moment_rate_nm = 1e17"),
            Magnitudes::youngs_coppersmith_from_moment_rate(5.0, 0.9, 7.0, 1e17, 0.1),
        ),
    ];
    for (keys, wanted) in cases {
        assert_eq!(north("magnitudes", &format!("{{ {keys} }}")).magnitudes(), &wanted.unwrap(), "{keys}");
    }
    for (keys, rate) in [("a = 3", 0.0099), ("rate = 0.3, bin_width = 0.5", 0.3)] {
        let source = north("magnitudes", &format!("{{ {keys}, b = 1, min = 5, max = 7 }}"));
        assert!((source.magnitudes().rate() / rate - 1.0).abs() < 1e-12, "{keys}");
    }
}

#[test]
fn depths_and_ruptures() {
    assert_eq!(north("depth_km", "{ top = 5, bottom = 15 }").depths(), &Depths::uniform(5.0, 15.0).unwrap());
    let listed = north("depth_km", "[{ at = 5, weight = 0.25 }, { at = 12, weight = 0.75 }]");
    assert_eq!(listed.depths(), &Depths::discrete([(5.0, 0.25), (12.0, 0.75)]).unwrap());

    let plane = |strike, dip, rake| NodalPlane::new(strike, dip, rake).unwrap();
    let points = Ruptures::points_on([(plane(0.0, 90.0, -90.0), 1.0)]).unwrap();
    assert_eq!(north("ruptures", "{ rake = -90 }").ruptures(), &points);
    let finite = "{ scaling = 'WC1994', aspect_ratio = 1.5, upper_depth_km = 2, lower_depth_km = 20, planes = [\
                  { strike = 10, dip = 30, rake = 90, weight = 0.25 }, { strike = 190, dip = 60, rake = 0, weight = 0.75 }] }";
    let planes = [(plane(10.0, 30.0, 90.0), 0.25), (plane(190.0, 60.0, 0.0), 0.75)];
    let wanted = Ruptures::new("WC1994".parse::<Scaling>().unwrap(), 1.5, 2.0, 20.0, planes).unwrap();
    assert_eq!(north("ruptures", finite).ruptures(), &wanted);
}

#[test]
fn sites_from_a_list_a_file_or_a_grid_take_the_default_conditions() {
    let point = |lon, lat, properties| {
        let geometry = format!(r#"{{"type": "Point", "coordinates": [{lon}, {lat}]}}"#);
        format!(r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {geometry}}}"#)
    };
    let features = [point(13.0, 42.0, ""), point(13.0, 42.5, r#""name": "Dam", "vs30": 900"#)].join(",");
    let geojson = format!(r#"{{"type": "FeatureCollection", "features": [{features}]}}"#);
    let files = [("a.csv", "lon,lat,name,vs30\n13,42,,400\n13,42.5,Dam,900\n"), ("b.geojson", &geojson)];
    let defaults = ("site_conditions", "{ vs30 = 400, z1pt0_m = 50, z2pt5_km = 1, backarc = true }");
    let soil = SiteConditions::default().with_vs30(400.0).with_z1pt0_m(50.0).with_z2pt5_km(1.0).with_backarc(true);
    let grid = "{ from = [13, 42], to = [13, 42.5], step = 0.5 }";
    for sites in ["[[13, 42], { at = [13, 42.5], name = 'Dam', vs30 = 900 }]", "a.csv", "b.geojson", grid] {
        let job = read(JOB, &[("sites", sites), defaults], &files).unwrap();
        let found: Vec<_> = job.sites().iter().map(|site| (site.position(), *site.conditions())).collect();
        let (name, second) = if sites == grid { (None, soil) } else { (Some("Dam"), soil.with_vs30(900.0)) };
        assert_eq!(found, [([13.0, 42.0], soil), ([13.0, 42.5], second)], "{sites}");
        assert_eq!([job.site_name(0), job.site_name(1)], [None, name]);
    }
}

#[test]
fn regions_weighted_models_and_tables() {
    let table = "measure,magnitude,rrup,median,sigma\nPGA,5,1,0.2,0.6\nPGA,5,100,0.01,0.6\nPGA,8,1,0.8,0.6\nPGA,8,100,0.1,0.6\n";
    let own = "[{ model = 'SadighEtAl1997', weight = 0.25 }, { table = 'local.csv', weight = 0.75 }]";
    let slab = [("region.slab.ground_motion", own), ("region.slab.maximum_distance_km", "400")];
    let job = read(JOB, &[slab[0], slab[1], ("source.north.region", "slab")], &[("local.csv", table)]).unwrap();
    assert_eq!(models(&job, sources(&job)[0].region()), [("SadighEtAl1997", 0.25), ("local", 0.75)]);
    assert_eq!(["slab", ""].map(|region| job.settings().maximum_distance(region).at(6.0)), [400.0, f64::INFINITY]);
    assert_eq!(job.inputs().len(), 2);

    let job = with(&[("source.north.ground_motion", "SadighEtAl1997")]);
    assert_eq!(models(&job, sources(&job)[0].region()), [("SadighEtAl1997", 1.0)]);
}

pub(crate) fn zones(properties: [&str; 2]) -> String {
    let features = properties.iter().zip([13, 15]).map(|(properties, lon)| {
        let ring = format!("[[{lon}, 42], [{lon}.5, 42], [{lon}.5, 42.5], [{lon}, 42]]");
        let geometry = format!(r#"{{"type": "Polygon", "coordinates": [{ring}]}}"#);
        format!(r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {geometry}}}"#)
    });
    format!("{{\"type\": \"FeatureCollection\", \"features\": [\n{}]}}", features.collect::<Vec<_>>().join(",\n"))
}

#[test]
fn features_override_the_defaults_of_their_file() {
    let file = zones([
        r#""NAME": "west", "N_M5": 0.2, "b_value": "0,9", "Mmax": 7.5, "depth": null, "author": "x", "fid": 1"#,
        r#""N_M5": 0.3, "b": 1.1, "top_km": 4, "bottom_km": 12, "rake": 90"#,
    ]);
    let table =
        "[{ file = 'zones.geojson', properties.rate = 'N_M5', magnitudes = { min = 5, max = 7 }, depth_km = 9 }]";
    let job = read(JOB, &[("source", table)], &[("zones.geojson", &file)]).unwrap();
    let [west, east] = sources(&job) else { panic!("{:?}", sources(&job)) };
    assert_eq!([west.id(), east.id()], ["west", "zones 2"]);
    assert_eq!(west.magnitudes(), &Magnitudes::gutenberg_richter(0.2, 0.9, 5.0, 7.5).unwrap());
    assert_eq!(east.magnitudes(), &Magnitudes::gutenberg_richter(0.3, 1.1, 5.0, 7.0).unwrap());
    assert_eq!([west.depths(), east.depths()], [&Depths::fixed(9.0).unwrap(), &Depths::uniform(4.0, 12.0).unwrap()]);
    assert_eq!(east.ruptures().planes()[0].0.rake_deg(), 90.0);
    assert!(matches!(job.warnings(), [one] if one.cause().contains("not read: \"author\";")), "{:?}", job.warnings());
}

#[test]
fn source_models_and_branch_sets() {
    let tree = r#"
[[source_model]]
name = "with"
weight = 0.25
[[source_model.source]]
name = "fault"
geometry = { shape = "point", at = [13.2, 42.5] }
magnitudes = { rate = 0.01, b = 1, min = 6, max = 7 }
depth_km = 5
[[source_model]]
name = "without"
weight = 0.75
[[branch_set]]
name = "size"
sources = ["north"]
after = ["with"]
branches = [
  { name = "ab", a = 3, b = 0.9, weight = 0.25 }, { name = "max", max = 7.5, weight = 0.25 },
  { name = "db", b_shift = -0.1, weight = 0.25 }, { name = "dm", max_shift = 0.2, weight = 0.25 },
]
"#;
    let job = read(&(JOB.to_owned() + tree), &[], &[]).unwrap();
    let each = job.model().source_models().iter();
    let found: Vec<_> = each.map(|m| (m.id(), m.weight(), m.sources().iter().map(Source::id).collect())).collect();
    assert_eq!(found, [("with", 0.25, vec!["north", "fault"]), ("without", 0.75, vec!["north"])]);
    let changes = [Change::SetAB { a: 3.0, b: 0.9 }, Change::SetMax(7.5), Change::ShiftB(-0.1), Change::ShiftMax(0.2)];
    let branches = ["ab", "max", "db", "dm"].into_iter().zip(changes).map(|(id, change)| Branch::new(id, change, 0.25));
    let wanted = BranchSet::new("size", branches).unwrap().for_sources(["north"]).for_branches(["with"]);
    assert_eq!(job.model().branch_sets(), [wanted]);
}

#[test]
fn disaggregation_takes_the_jobs_probabilities_unless_it_has_targets() {
    let at = |target| DisaggregationRequest::new(Measure::Pga, target).unwrap();
    let job = with(&[("poes", "0.1"), ("disaggregation", "{}")]);
    assert_eq!(job.disaggregations(), [at(Target::Probability(0.1, MapMethod::Solve))]);

    let table = "{ levels.PGA = 0.3, magnitude_bins = 0.25, distance_bins_km = [0, 20, 50], epsilon_bins = 0.5, \
                 distance = 'Rjb', epsilon = 'threshold' }";
    let wanted = at(Target::Level(0.3))
        .with_magnitude_edges(Edges::every(0.25).unwrap())
        .with_distance_edges(Edges::at([0.0, 20.0, 50.0]).unwrap())
        .with_epsilon_edges(Edges::every(0.5).unwrap())
        .with_epsilon(Epsilon::Threshold);
    let job = with(&[("poes", "0.1"), ("disaggregation", table)]);
    assert_eq!(job.disaggregations(), [wanted.with_distance(Input::Rjb).unwrap()]);
}

#[test]
fn the_manuals_examples_make_one_job() {
    let Ok(page) = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/native-jobs.md")) else {
        return eprintln!("SKIPPED: the manual is not part of the packaged crate");
    };
    let blocks = page.split("```toml").skip(1).map(|rest| rest.split("```").next().unwrap());
    let file = zones([r#""N_M5": 0.2, "b": 1, "max": 7, "region": "slab""#, r#""N_M5": 0.3, "b": 1, "max": 7"#]);
    let traces = r#"{"type": "Feature", "properties": {"dip": 60, "rake": 90, "SR_PREF": 0.5},
        "geometry": {"type": "LineString", "coordinates": [[13, 42], [13, 42.3]]}}"#;
    let job = read(&blocks.collect::<String>(), &[], &[("zones.geojson", &file), ("faults.geojson", traces)]).unwrap();
    assert_eq!(job.model().source_models().iter().map(|one| one.sources().len()).collect::<Vec<_>>(), [7, 6]);
}

//! `distdist cdf`. Expected values are areas and volumes from school geometry.

use std::f64::consts::PI;

use crate::support::{Scratch, assert_close, assert_says, exit_with};

const DISK: &str = r#"{"shape": "disk", "center": [0, 0], "radius": 2}"#;
const OCTANT: &str = r#"{"type": "Polygon", "coordinates": [[[0, 0], [90, 0], [0, 90], [0, 0]]]}"#;
const FLOATING: &str =
    r#"{"shape": "floating", "top": [[0, 0, -3], [0, 30, -3]], "dip": 90, "width": 12, "rupture": [10, 12]}"#;
const RADIUS_KM: f64 = 6371.0;

fn with_shape(text: &str) -> Scratch {
    let scratch = Scratch::with_job("");
    scratch.write("shape.json", text);
    scratch
}

fn rows(shape: &str, flags: &str) -> Vec<[f64; 3]> {
    let out = with_shape(shape).run(&format!("cdf shape.json {flags}")).out;
    assert_eq!(out.lines().next(), Some("distance,cdf,pdf"));
    let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>().try_into().unwrap();
    out.lines().skip(1).map(row).collect()
}

#[test]
fn distances_keep_their_order_and_the_default_spans_the_support() {
    assert_eq!(
        rows(DISK, "--from=0,0 --at=1,-1,9,0.5"),
        [[1.0, 0.25, 0.5], [-1.0, 0.0, 0.0], [9.0, 1.0, 0.0], [0.5, 0.0625, 0.25]]
    );
    let spanned = rows(DISK, "--from -5,0");
    assert_eq!((spanned.len(), &spanned[0][..2], &spanned[100][..2]), (101, &[3.0, 0.0][..], &[7.0, 1.0][..]));
    assert_eq!(rows(r#"{"shape": "point", "at": [3, 4]}"#, "--from=0,0"), [[5.0, 1.0, f64::INFINITY]]);
}

#[test]
fn norms_and_depth_change_the_distance() {
    assert_close(rows(DISK, "--from=0,0 --at=1 --norm=l1")[0][1], 2.0 / (4.0 * PI), 1e-14);
    assert_close(rows(DISK, "--from=0,0 --at=1 --norm=linf")[0][1], 4.0 / (4.0 * PI), 1e-14);
    // From the pole, the octant's share within an angle θ is 1 − cos θ, and the law of cosines gives θ for a chord.
    assert_close(rows(OCTANT, "--from=0,90 --at=3000")[0][1], 1.0 - (3000.0 / RADIUS_KM).cos(), 1e-12);
    let share = (3000f64.powi(2) - 500f64.powi(2)) / (2.0 * RADIUS_KM * (RADIUS_KM - 500.0));
    assert_close(rows(OCTANT, "--from=0,90 --at=3000 --depth=500")[0][1], share, 1e-12);
}

#[test]
fn the_metric_picks_the_distance_to_a_floating_rupture() {
    // Half of the ruptures pass the site.
    for (flag, nearest) in [("", 5.0), ("--metric=rrup", 5.0), ("--metric=rjb", 4.0)] {
        assert_eq!(rows(FLOATING, &format!("--from=4,15 {flag}"))[0], [nearest, 0.5, f64::INFINITY]);
    }
    exit_with(2, &mut with_shape(FLOATING).command("cdf shape.json --from=0,0 --metric=rx"));
    assert_says(&with_shape(DISK).refuse("cdf shape.json --from=0,0 --metric=rjb"), &["shape.json", "floating"]);
}

#[test]
fn bad_usage_exits_2_and_bad_input_1() {
    let scratch = with_shape(DISK);
    for flags in
        ["", "--from=1", "--from=1,nan", "--from=0,0 --at=1,x", "--from=0,0 --norm=l3", "--from=0,0 --depth=-1"]
    {
        exit_with(2, &mut scratch.command(&format!("cdf shape.json {flags}")));
    }
    exit_with(2, &mut scratch.command("cdf shape.json --from=0,0 --plot shape.json"));
    assert_eq!(scratch.read("shape.json"), DISK);
    assert_says(&scratch.refuse("cdf shape.json --from=0,0 --depth=5"), &["shape.json", "Cartesian"]);
    assert_says(&scratch.refuse("cdf shape.json --from=0,0 --edges=straight"), &["--edges"]);
    assert_says(&scratch.refuse("cdf missing.json --from=0,0"), &["missing.json"]);
    assert_says(&scratch.refuse("cdf shape.json --from=0,0 --plot shape.json/a.svg"), &["a.svg"]);
}

#[test]
fn a_swapped_or_projected_site_is_explained() {
    let scratch = with_shape(r#"{"type": "LineString", "coordinates": [[13, 42], [14, 42.5]]}"#);
    assert_eq!(scratch.run("cdf shape.json --from=13.5,42").err, "");
    assert_says(&scratch.run("cdf shape.json --from=42,13.5").err, &["warning", "--from=13.5,42", "swapped"]);
    assert_says(&scratch.refuse("cdf shape.json --from=35,139"), &["swapped"]);
    assert_says(&scratch.refuse("cdf shape.json --from=513345,4513345"), &["projected"]);
}

#[test]
fn the_plot_is_well_formed_and_draws_the_cdf_to_scale() {
    let scratch = with_shape(DISK);
    let printed = scratch.run("cdf shape.json --from=0,0 --plot a.svg");
    assert_eq!(printed.out, scratch.run("cdf shape.json --from=0,0").out);
    let text = scratch.read("a.svg");
    assert_says(&text, &["median 1.414", "mean 1.333", "farthest 2"]);
    let svg = roxmltree::Document::parse(&text).unwrap();
    let curve = svg.descendants().find(|node| node.attribute("class") == Some("line")).unwrap().attribute("d").unwrap();
    let steps: Vec<f64> =
        curve[1..].replace('-', " -").split_whitespace().skip(2).map(|n| n.parse().unwrap()).collect();
    let advance = |at: &mut [f64; 2], step: &[f64]| {
        *at = [at[0] + step[0], at[1] + step[1]];
        Some(*at)
    };
    let points: Vec<_> = steps.chunks(2).scan([0.0; 2], advance).collect();
    let [width, height] = points[points.len() - 1];
    assert!(points.len() > 100 && height < -200.0);
    points.iter().for_each(|[x, y]| assert!((y / height - (x / width).powi(2)).abs() < 2e-3));
}

#[test]
fn every_kind_of_shape_can_be_plotted_and_names_stay_text() {
    let name = "</title><script>&";
    let feature = format!(r#"{{"type": "Feature", "properties": {{"name": "{name}"}}, "geometry": {OCTANT}}}"#);
    for (shape, flags) in [
        (feature.as_str(), format!("--from=180,-30 --feature={name}")),
        (r#"{"type": "Polygon", "coordinates": [[[0, 80], [120, 80], [-120, 80]]]}"#, "--from=0,90".into()),
        (r#"{"type": "MultiPoint", "coordinates": [[179, 0], [-179, 0]]}"#, "--from=180,0".into()),
        (r#"{"shape": "point", "at": [0, 0]}"#, "--from=0,0".into()),
        (FLOATING, "--from=0,15 --metric=rjb".into()),
        (r#"{"shape": "segment", "a": [0, 0], "b": [1, 0]}"#, "--from=0.5,1".into()),
        (r#"{"shape": "ball", "center": [0, 0, 0], "radius": 1e-9}"#, "--from=1e9,0".into()),
    ] {
        let scratch = with_shape(shape);
        scratch.run(&format!("cdf shape.json {flags} --plot a.svg"));
        let text = scratch.read("a.svg");
        let svg = roxmltree::Document::parse(&text).unwrap();
        assert!(!text.contains("NaN") && !svg.descendants().any(|node| node.has_tag_name("script")), "{shape}");
        let title = svg.descendants().find(|node| node.has_tag_name("title")).unwrap().text().unwrap();
        assert_eq!(title.contains(name), shape == feature);
    }
}

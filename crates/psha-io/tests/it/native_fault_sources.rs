//! Faults in a native job.

use psha::fault::FaultSurface;
use psha::{Branch, Change, Source};
use psha_io::Job;

use crate::native::{JOB, read};
use crate::surfaces::{assert_same, floating, magnitudes, plane, simple, sources};

const FAULTS: &str = include_str!("../data/faults.toml");
/// 0.36° of a meridian, and 12 km deep at a dip of 30°.
const AREA_KM2: f64 = 0.36 * 111.194_926_6 * 24.0;
const COLUMNS: &str = r#""dip": 30, "upper_depth": 0, "Lower Depth": "12", "rake": 90, "slip_rate": 2"#;
const LINE: &str = r#"{"type": "LineString", "coordinates": [[13, 42], [13, 42.36]]}"#;

fn first(job: &Job) -> &Source {
    &job.model().source_models()[0].sources()[0]
}

fn with(overrides: &[(&str, &str)]) -> Job {
    read(FAULTS, overrides, &[]).unwrap()
}

fn traces(keys: &str, properties: &str, geometry: &str, sets: &str) -> Result<Job, String> {
    let feature =
        format!(r#"{{"type": "Feature", "properties": {{"name": "F", {properties}}}, "geometry": {geometry}}}"#);
    let file = format!("{{\"type\": \"FeatureCollection\", \"features\": [\n{feature}]}}");
    let job = format!("{}traces = 'f.geojson'\n{keys}\n{sets}", &JOB[..JOB.find("name = ").unwrap()]);
    read(&job, &[], &[("f.geojson", &file)])
}

#[test]
fn each_kind_is_the_source_that_its_numbers_make() {
    let job = with(&[]);
    assert_eq!(job.model().source_models()[0].sources().len(), 6);
    for (found, expected) in job.model().source_models()[0].sources().iter().zip(sources()) {
        assert_same(found, expected);
    }
    for (key, value, floating) in [
        ("hypocentres", "[{ along = 0.1, down = 0.7, weight = 1 }]", floating().with_hypocentres([([0.1, 0.7], 1.0)])),
        (
            "hypocentre_depths",
            "[{ at = 8, down = 0.6, weight = 1 }]",
            floating().with_hypocentre_depths([(8.0, Some(0.6), 1.0)]),
        ),
    ] {
        let job = with(&[(&format!("source.simple.ruptures.{key}"), value)]);
        assert_same(first(&job), Source::fault("simple", simple(), magnitudes(), floating.unwrap()).unwrap());
    }
}

#[test]
fn a_slip_rate_balances_the_moment_and_each_default_is_announced() {
    let job = traces("", COLUMNS, LINE, "").unwrap();
    let found = first(&job).magnitudes();
    // Wells and Coppersmith's reverse faults have log₁₀ A = −3.99 + 0.98 M, which gives 7.1148.
    assert_eq!((found.min(), found.max()), (5.0, 7.11));
    let density = |m: f64| 10f64.ln() * 10f64.powf(5.0 - m) / (1.0 - 10f64.powf(-2.11));
    let middles = (0..2110).map(|i| 5.0005 + 0.001 * f64::from(i));
    let released: f64 = middles.map(|m| 0.001 * found.rate() * density(m) * 10f64.powf(1.5 * m + 9.05)).sum();
    assert!((released / (30e9 * AREA_KM2 * 1e6 * 2e-3) - 1.0).abs() < 1e-6, "{released}");
    let notes = job.notes().join("\n");
    for part in ["scaling\" take WC1994: \"F\"", "ratio\" take 1.5", "gpa\" take 30", "b\" take 1:", "min\" take 5:"] {
        assert!(notes.contains(part), "{part} in {notes}");
    }
    assert!(notes.contains("\"F\" (7.11)") && notes.contains("to the right of their traces"), "{notes}");

    let keys = "magnitudes = { kind = 'arbitrary', values = [7], rates = [1], rigidity_gpa = 40 }\n\
        ruptures = { floating = false }\nfault = { dip_direction = 'E' }";
    let job = traces(keys, COLUMNS, LINE, "").unwrap();
    let expected = 40e9 * AREA_KM2 * 1e6 * 2e-3 / 10f64.powf(19.55);
    assert!((first(&job).magnitudes().rate() / expected - 1.0).abs() < 1e-8);
    assert!(!job.notes().join("\n").contains("faults without"));
}

#[test]
fn a_fault_dips_to_the_side_that_it_is_told() {
    for (direction, east) in [("\"E\"", true), ("\"nw\"", false), ("250", false), ("\"120\"", true)] {
        let job = traces("", &format!("{COLUMNS}, \"dip_dir\": {direction}"), LINE, "").unwrap();
        let deepest = first(&job).outline().concat().into_iter().max_by(|a, b| a[2].total_cmp(&b[2])).unwrap();
        assert_eq!(deepest[0] > 13.0, east, "{direction}");
    }
    // A branch may yet tilt a vertical fault, which then dips to the right of its top edge.
    let job = traces("fault.dip_direction = 'W'", &COLUMNS.replace("30", "90"), LINE, "").unwrap();
    assert!((first(&job).outline()[0][0][1] - 42.36).abs() < 1e-9);
}

#[test]
fn a_straight_trace_keeps_to_its_parallel() {
    let highest = |edges| {
        let fault = "{ trace = [[0, 60], [4, 60]], dip = 90, upper_depth_km = 0, lower_depth_km = 10 }";
        let job = with(&[("edges", edges), ("source.simple.fault", fault)]);
        first(&job).outline().concat().iter().map(|at| at[1]).fold(0.0, f64::max)
    };
    // The great circle rises to atan(tan 60° / cos 2°).
    assert!((highest("great-circle") - 60.0151).abs() < 1e-4 && (highest("straight") - 60.0).abs() < 1e-4);
}

#[test]
fn branches_change_dips_and_surfaces() {
    let sets = "[{ sources = 'simple', branches = [{ dip = 40, weight = 0.5 }, { dip_shift = 5, weight = 0.5 }] }, \
        { sources = 'whole', branches = [{ name = 'two', weight = 1, fault = [\
        { corners = [[8.5, 47, 1], [8.5, 47.2, 1], [8.6, 47.2, 12], [8.6, 47, 12]] }, \
        { trace = [[7.5, 47], [7.6, 47.2], [7.6, 47.4]], dip = 60, upper_depth_km = 2, lower_depth_km = 14 }] }] }]";
    let job = with(&[("branch_set", sets)]);
    let [dips, surfaces] = job.model().branch_sets() else { panic!() };
    assert_eq!(
        Vec::from_iter(dips.branches().iter().map(Branch::change)),
        [Change::SetDip(40.0), Change::ShiftDip(5.0)]
    );
    assert_eq!(
        surfaces.branches(),
        [Branch::of_surface("two", FaultSurface::joined([plane(), simple()]).unwrap(), 1.0)]
    );
    assert!(job.warnings().is_empty() && job.calculation(1).is_ok());
    let unnamed = sets.replace("sources = 'whole',", "");
    assert!(read(FAULTS, &[("branch_set", &unnamed)], &[]).unwrap_err().contains("needs \"sources\""));

    for (change, warnings) in [("dip = 40", 1), ("max = 7.3", 1), ("max_shift = 0.2", 0)] {
        let job =
            traces("", COLUMNS, LINE, &format!("[[branch_set]]\nbranches = [{{ {change}, weight = 1 }}]")).unwrap();
        assert_eq!(job.warnings().iter().filter(|w| w.cause().contains("other slip rates")).count(), warnings);
    }
}

#[test]
fn a_bad_fault_is_reported_once_with_its_line_and_cause() {
    let rates = "kind = \"arbitrary\", values = [6, 6.5], rates = [0.01, 0.002]";
    for (from, to, parts) in [
        ("[7.6, 47.4]]", "[7.6, 47.1], [7.4, 47.1]]", "job.toml:10: source \"simple\"|crosses itself|vertices 3 and 4"),
        ("[7.6, 47.4]]", "[7.6, 147.4]]", "job.toml:10: source \"simple\": fault.trace: vertex 3|latitude"),
        ("dip = 60", "dip = 0", "job.toml:10:|the dip"),
        ("dip = 60", "dip = 60, dip_direction = 'N'", "job.toml:10:|names no side"),
        ("[8, 47.4, 2]", "[8, 47.4]", "job.toml:16: source \"complex\"|vertex 2|depth_km"),
        ("[[8, 47, 1], [8, 47.4, 2]]", "[[8, 47.4, 2], [8, 47, 1]]", "job.toml:16:|opposite ways"),
        (", [8.6, 47, 12]]", "]", "job.toml:28:|bottom left corners"),
        ("floating = false, ", "", "source \"whole\"|floating = false"),
        ("floating = false", "floating = false, aspect_ratio = 2", "job.toml:30:|no bearing"),
        (", rake = -90", "", "job.toml:12:|\"rake\" is missing"),
        (rates, "b = 1, min = 5, max = 7", "job.toml:11:|\"slip_rate_mm\", \"a\", \"rate\""),
        (rates, "slip_rate_mm = 1, rate = 0.1", "job.toml:11:|not both"),
        (rates, "slip_rate_mm = -1", "job.toml:11:|slip rate"),
        (rates, "slip_rate_mm = 1, min = 7.5", "job.toml:11:|not above \"min\""),
        ("\"listed\"\nyears = 50", "'listed'\nyears = 1", "job.toml:34:|for 1 years, but the job is for 50"),
        ("fault = \"south\"", "fault = 'suoth'", "job.toml:48:|did you mean \"south\"?"),
        ("\"south\", \"north\"", "'south', 'south'", "job.toml:49:|listed twice"),
    ] {
        let message = read(&FAULTS.replacen(from, to, 1), &[], &[]).expect_err(to);
        assert!(parts.split('|').all(|part| message.contains(part)) && message.lines().count() == 1, "{to}: {message}");
    }
    let parted = r#"{"type": "MultiLineString", "coordinates": [[[13, 42], [13, 42.1]], [[13, 42.2], [13, 42.3]]]}"#;
    for (properties, geometry, cause) in [
        (COLUMNS, parted, "must be one line"),
        (COLUMNS, r#"{"type": "Point", "coordinates": [13, 42]}"#, "must be a LineString"),
        (COLUMNS, &LINE.replace("42.36", "42"), "no length"),
        (&COLUMNS.replace("\"dip\": 30,", ""), LINE, "\"dip\" is missing"),
        (&COLUMNS.replace("slip_rate", "slip_rte"), LINE, "did you mean \"slip_rate_mm\"?"),
    ] {
        let message = traces("", properties, geometry, "").unwrap_err();
        assert!(
            message.starts_with("f.geojson:2: ") && message.contains("\"F\"") && message.contains(cause),
            "{message}"
        );
    }
}

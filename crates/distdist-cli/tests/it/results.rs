//! What the result files hold.

use serde_json::Value;

use crate::support::{Scratch, assert_close, assert_says, small_job};

const SITES: &str = "sites = [[13.5, 42.4], [14.2, 42.6]]";
const GRID: &str = "sites = { from = [12, 41], to = [15, 44], step = 0.1 }";
const SECOND_SOURCE: &str = r#"
[[source]]
name = "nest"
geometry = { shape = "ball", center = [14.1, 42.5, 40], radius = 10 }
magnitudes = { rate = 0.03, b = 1, min = 5, max = 6.5 }
"#;

#[test]
fn the_thread_count_changes_no_byte() {
    let map = Scratch::with_job(&small_job(&format!("{GRID}\npoes = [0.1]"), ""));
    let study =
        Scratch::with_job(&small_job(&format!("{SITES}\npoes = [0.1]"), &format!("{SECOND_SOURCE}\n[disaggregation]")));
    for (scratch, job) in
        [(map, "job.toml"), (study, "job.toml"), (Scratch::with_case("tree-uncertainties"), "job.ini")]
    {
        let one = scratch.run(&format!("hazard {job} --out one --threads 1"));
        let five = scratch.run(&format!("hazard {job} --out five --threads 5"));
        scratch.assert_same_files("one", "five");
        assert_eq!(one.out, five.out);
    }
}

#[test]
fn sources_add_up_to_the_rates_and_rates_give_the_curves() {
    let scratch = Scratch::with_job(&small_job(SITES, SECOND_SOURCE));
    scratch.run("hazard job.toml --out out");
    let sources = scratch.table("out/hazard_by_source-PGA.csv");
    assert_eq!(sources.column("source"), ["zone", "nest", "zone", "nest"]);
    let events = sources.numbers("events_per_year");
    assert_eq!(events, [0.11, 0.03, 0.11, 0.03]);
    for level in ["0.0100000", "0.2000000"] {
        let per_event = sources.numbers(&format!("p-{level}"));
        let rates = scratch.table("out/hazard_rate-mean-PGA.csv").numbers(&format!("rate-{level}"));
        let curves = scratch.table("out/hazard_curve-mean-PGA.csv").numbers(&format!("poe-{level}"));
        for site in 0..2 {
            assert_close((2 * site..2 * site + 2).map(|row| events[row] * per_event[row]).sum(), rates[site], 2e-3);
            assert_close(1.0 - (-50.0 * rates[site]).exp(), curves[site], 2e-6);
        }
    }
}

#[test]
fn disaggregated_shares_add_up_to_the_curves_rate() {
    let tables = format!("{SECOND_SOURCE}\n[disaggregation]\nlevels = {{ PGA = [0.2] }}");
    let scratch = Scratch::with_job(&small_job("sites = [[13.9, 42.4]]", &tables));
    assert_says(&scratch.run("hazard job.toml --out out").out, &["PGA 0.200 g", "zone ("]);
    let rate = scratch.table("out/hazard_rate-mean-PGA.csv").numbers("rate-0.2000000")[0];
    let whole = scratch.table("out/disaggregation.csv");
    assert_eq!(whole.numbers("rate"), [rate]);
    for name in ["out/disaggregation_by_source.csv", "out/disaggregation_by_bin.csv"] {
        let parts = scratch.table(name);
        assert_close(parts.numbers("rate").iter().sum(), rate, 2e-6);
        for mean in ["mean_mag", "mean_dist", "mean_eps"] {
            let weighted =
                parts.numbers("share").into_iter().zip(parts.numbers(mean)).map(|(share, value)| share * value);
            assert_close(weighted.sum(), whole.numbers(mean)[0], 1e-5);
        }
    }
}

#[test]
fn the_geojson_map_is_the_csv_map() {
    let scratch = Scratch::with_job(&small_job(&format!("{SITES}\npoes = [0.1, 0.02]"), ""));
    scratch.run("hazard job.toml --out out");
    let map: Value = serde_json::from_str(&scratch.read("out/hazard_map-mean.geojson")).unwrap();
    let (features, table) = (map["features"].as_array().unwrap(), scratch.table("out/hazard_map-mean.csv"));
    assert_eq!(map["type"], "FeatureCollection");
    assert_eq!(features[1]["geometry"], serde_json::json!({"type": "Point", "coordinates": [14.2, 42.6]}));
    for heading in ["PGA-0.1", "PGA-0.02"] {
        let levels: Vec<_> = features.iter().map(|feature| feature["properties"][heading].as_f64().unwrap()).collect();
        assert_eq!(levels, table.numbers(heading));
    }
}

#[test]
fn names_stay_text() {
    let sites = r##"poes = [0.1]
sites = [{ name = "=HYPERLINK(\"x\")", at = [13.5, 42.4] }, { name = "#2, Forlì", at = [13.6, 42.4] }]
description = "\u001b[2J""##;
    let scratch = Scratch::with_job(&small_job(sites, "[disaggregation]").replace("\"zone\"", "\"@SUM(A1)\""));
    let printed = scratch.run("hazard job.toml --out out");
    assert!(!printed.out.contains('\u{1b}'));
    for name in scratch.names("out").iter().filter(|name| name.ends_with(".csv")) {
        let table = scratch.table(&format!("out/{name}"));
        let mut names = table.column("name");
        names.dedup();
        assert_eq!(names, ["'=HYPERLINK(\"x\")", "#2, Forlì"], "{name}");
        assert!(table.rows.concat().iter().all(|cell| !cell.starts_with(['=', '@'])), "{name}");
    }
    let map: Value = serde_json::from_str(&scratch.read("out/hazard_map-mean.geojson")).unwrap();
    assert_eq!(map["features"][0]["properties"]["name"], "=HYPERLINK(\"x\")");
}

#[test]
fn a_probability_that_no_acceleration_has_is_said_to_be_so() {
    // With 0.11 events a year, the chance of any in 50 years is 99.6%.
    let scratch = Scratch::with_job(&small_job(&format!("{SITES}\npoes = [0.999, 0.1]"), ""));
    let printed = scratch.run("hazard job.toml --out out");
    assert_says(&printed.err, &["warning: no acceleration has the probability", "2 of 2 sites"]);
    assert_says(&printed.out, &["99.9%", "none"]);
    assert_eq!(scratch.table("out/hazard_map-mean.csv").numbers("PGA-0.999"), [0.0, 0.0]);
}

#[test]
fn a_target_off_the_end_of_a_curve_gets_a_warning() {
    let scratch = Scratch::with_case("tree-uncertainties");
    let printed =
        scratch.run(r#"hazard job.ini --out out --set intensity_measure_types_and_levels={"PGA":[0.01,0.02]}"#);
    assert_says(&printed.err, &["warning: targets fall off", "above the last level at 4 of 4 sites"]);
    assert_says(&printed.out, &["> 0.0200"]);
}

#[test]
fn a_run_states_its_greatest_error_and_warns_of_the_site_and_level_that_miss_the_tolerance() {
    let scratch = Scratch::with_job(&small_job("sites = [[13.5, 42.4]]", ""));
    let printed = scratch.run("hazard job.toml --out out");
    let (_, stated) = printed.err.split_once("the greatest estimated relative error is ").unwrap();
    assert!((1e-5..1e-3).contains(&stated.split_once(',').unwrap().0.parse().unwrap()), "{stated}");
    assert!(!printed.err.contains("tolerance was not met"));
    assert_says(&scratch.read("out/report.html"), &["Greatest estimated relative error"]);
    // Single precision alone may err by more than this.
    let printed = scratch.run("hazard job.toml --out out --tolerance 1e-5");
    assert_says(&printed.err, &["warning: the tolerance was not met at 1 of 1 sites", "at (13.5, 42.4) for PGA 0."]);
}

#[test]
fn check_says_which_paths_a_job_takes_and_why() {
    let printed = Scratch::with_job(&small_job(SITES, SECOND_SOURCE)).run("check job.toml");
    let direct = "direct path: 2 pairs, because only zones and sets of points have the ring path (first: source nest)";
    assert_says(&printed.out, &["ring path without tables: 2 pairs, because too few sites", direct]);
}

#[test]
fn what_is_skipped_is_named_in_every_result() {
    let scratch = Scratch::with_case("tree-uncertainties");
    let fault = r#"<multiFaultSource id="rift" name="Rift" tectonicRegion="Active Shallow Crust"/></sourceGroup>"#;
    scratch.run("hazard job.ini --out without");
    scratch.edit("source_model.xml", "</sourceGroup>", fault);
    assert_says(&scratch.refuse("hazard job.ini --out out"), &["multiFaultSource", "--skip-unsupported"]);
    let printed = scratch.run("hazard job.ini --out out --skip-unsupported");
    assert_says(&printed.err, &["warning: skipped", "rift"]);
    assert_says(&printed.out, &["INCOMPLETE"]);
    for name in scratch.names("out").iter().filter(|name| !name.ends_with(".html")) {
        assert_says(scratch.read(&format!("out/{name}")).lines().next().unwrap(), &["skipped", "rift"]);
    }
    let map = |folder| scratch.table(&format!("{folder}/hazard_map-mean.csv")).rows;
    assert_eq!(map("out"), map("without"));
}

#[test]
fn an_override_is_as_good_as_an_edit() {
    let scratch = Scratch::with_case("tree-uncertainties");
    scratch.run("hazard job.ini --out plain");
    scratch.run("hazard job.ini --out set --set truncation_level=1");
    scratch.edit("job.ini", "truncation_level = 3", "truncation_level = 1");
    scratch.run("hazard job.ini --out edited");
    let map = |folder| scratch.table(&format!("{folder}/hazard_map-mean.csv")).rows;
    assert_eq!(map("set"), map("edited"));
    assert_ne!(map("set"), map("plain"));
}

#[test]
fn results_of_an_earlier_job_are_not_left_among_the_new() {
    let scratch = Scratch::with_job(&small_job(SITES, ""));
    scratch.run("hazard job.toml --out out --set poes=[0.1]");
    let map = scratch.read("out/hazard_map-mean.csv");
    scratch.write("out/hazard_notes.csv", "the user's own");
    assert_says(&scratch.run("hazard job.toml --out out").err, &["moved 2 result files"]);
    assert!(!scratch.path("out/hazard_map-mean.csv").exists());
    assert_eq!(scratch.read("out/superseded/hazard_map-mean.csv"), map);
    assert_eq!(scratch.read("out/hazard_notes.csv"), "the user's own");
}

#[test]
fn a_job_without_probabilities_prints_the_usual_ones() {
    let scratch = Scratch::with_job(&small_job(SITES, ""));
    // 1 - exp(-1 / 475) is 0.210%, and -1e6 / ln(0.9) is 9,491,222.
    assert_says(&scratch.run("hazard job.toml --out out --set years=1").out, &["0.21%", " 475 years", "Interpolated"]);
    assert_says(&scratch.run("hazard job.toml --out out --set years=1e6").out, &["10%", "9,491,222 years"]);
}

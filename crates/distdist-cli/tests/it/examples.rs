//! The examples run as the README shows them, without a warning.

use std::path::Path;

use crate::support::{Printed, Scratch, assert_says, skip};

fn run(example: &str, arguments: &str) -> Option<(Scratch, Printed)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(example);
    if !folder.is_dir() {
        skip("the examples are in the repository, not in the package");
        return None;
    }
    let scratch = Scratch::with_copy_of(&folder);
    let printed = scratch.run(&format!("hazard {arguments} --out results"));
    assert!(!printed.err.contains("warning"), "{}", printed.err);
    Some((scratch, printed))
}

#[test]
fn the_site_study_prints_the_design_values_of_its_files() {
    let Some((scratch, printed)) = run("site", "job.toml") else { return };
    let pga = scratch.table("results/hazard_map-mean.csv").numbers("PGA-0.1")[0];
    let row = printed.out.lines().find(|line| line.starts_with("Dam")).unwrap();
    assert_says(row, &["10%", "475 years", &format!("{pga:.3}")]);
    assert_says(&printed.out, &["PGA [g]", "2,475 years", "Magnitude"]);
}

#[test]
fn the_map_is_highest_in_its_most_active_zone() {
    let Some((scratch, _)) = run("map", "job.toml --set sites.step=0.5") else { return };
    let map = scratch.table("results/hazard_map-mean.csv");
    let levels = map.numbers("PGA-0.1");
    let highest = (0..levels.len()).max_by(|&a, &b| levels[a].total_cmp(&levels[b])).unwrap();
    let (lon, lat) = (map.numbers("lon")[highest], map.numbers("lat")[highest]);
    assert!((12.7..14.4).contains(&lon) && (41.5..43.1).contains(&lat), "{lon}, {lat}");
}

#[test]
fn the_faults_say_what_they_assume_and_shake_their_hanging_wall_most() {
    let Some((scratch, printed)) = run("faults", "job.toml") else { return };
    assert_says(&printed.err, &["take WC1994", "whose rupture fills them"]);
    let levels = scratch.table("results/hazard_map-mean.csv").numbers("PGA-0.02");
    assert!(levels[0] > levels[1], "{levels:?}");
    assert_says(&scratch.read("results/report.html"), &["<title>Ridge", "take WC1994"]);
}

#[test]
fn the_openquake_job_keeps_its_sites_names() {
    let Some((scratch, _)) = run("openquake", "job.ini") else { return };
    assert_eq!(scratch.table("results/quantile_uhs-0.84.csv").column("custom_site_id"), ["dam", "hospital", "port"]);
}

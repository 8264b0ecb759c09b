//! A site's values do not depend on the other sites of its job, however far they spread.

use crate::support::{Scratch, succeed};

const CURVES: &str = "out/hazard_curve-mean-SA(1.0).csv";

/// Runs the sites among others and one at a time, and tells which have any hazard.
fn together_and_alone(scratch: &Scratch, maximum_distance_km: u32, sites: &[&str]) -> Vec<bool> {
    let run = |sites: &str| {
        let mut command =
            scratch.command(&format!("hazard job.ini --out out --set maximum_distance={maximum_distance_km}"));
        command.args(["--set", &format!("sites={sites}")]);
        // Levels low enough to be exceeded from half a world away.
        succeed(command.args(["--set", r#"intensity_measure_types_and_levels={"SA(1.0)": logscale(1e-14, 1, 15)}"#]));
        scratch.table(CURVES)
    };
    // A crowd around the globe makes tables pay, so the two runs may take different paths.
    let crowd = (0..300).map(|i| format!(", {} {}", f64::from(i) * 1.19 - 178.3, i * 7 % 150 - 75));
    let together = run(&(sites.join(", ") + &crowd.collect::<String>()));
    let rates = |row: &[String]| row[3..].iter().map(|poe| -(-poe.parse::<f64>().unwrap()).ln_1p()).collect::<Vec<_>>();
    let compare = |(site, row): (&&str, &Vec<String>)| {
        let (among_others, alone) = (rates(row), rates(&run(site).rows[0]));
        for (got, want) in among_others.iter().zip(&alone) {
            assert!((got - want).abs() <= 2e-3 * want + 1e-9, "{site}: {got:e} among others and {want:e} alone");
        }
        alone[0] > 0.0
    };
    sites.iter().zip(&together.rows).map(compare).collect()
}

#[test]
fn a_maximum_distance_of_9000_km() {
    let scratch = Scratch::with_case("first-date-line");
    // In a straight line, as Rrup is measured: about 0, 2,300, 6,800, 7,600, 8,400, 9,600 and 12,700 km from the zone.
    let sites = ["179.9 -16.5", "174.8 -36.9", "139.7 35.7", "0 -90", "-115 40", "-95 45", "0 16.6"];
    assert_eq!(together_and_alone(&scratch, 9000, &sites), [true, true, true, true, true, false, false]);
}

#[test]
fn sites_over_more_than_180_degrees_of_longitude() {
    let scratch = Scratch::with_case("first-date-line");
    let model = scratch.read("source_model.xml");
    let zone = &model[model.find("<areaSource").unwrap()..model.find("</sourceModel>").unwrap()];
    let moved = |id: &str, ring: &str| {
        let zone = zone.replace("179.3 -17  179.5 -16  -179.4 -16.2  -179.6 -17.3", ring);
        zone.replace("id=\"z\"", &format!("id=\"{id}\"")).replace("PointMSR", "WC1994")
    };
    let more = moved("greenwich", "-0.5 51  0.5 51  0 52") + &moved("andes", "-71 -34  -70 -34  -70.5 -33");
    scratch.edit("source_model.xml", "</sourceModel>", &(more + "</sourceModel>"));
    let sites = ["-179.8 -16.9", "-70.6 -33.4", "-0.1 51.5", "90 0", "179.9 -16.5"];
    assert_eq!(together_and_alone(&scratch, 300, &sites), [true, true, true, false, true]);
}

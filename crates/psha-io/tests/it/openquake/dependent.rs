//! Groups of exclusive or clustered sources. Their hazard is tested in psha, and against OpenQuake in the command.

use psha::Statistic;

use super::{Case, assert_near, remarks};

/// The six faults in a group with these attributes.
fn case(attributes: &str, ids: &str) -> Case {
    let case = Case::new().edit("faults.xml", "<sourceGroup ", &format!("<sourceGroup {attributes} "));
    let case = case.set("source_model_file", "faults.xml sections.xml").set("source_id", ids).set("sites", "8.1 47.2");
    let case = case.set("intensity_measure_types_and_levels", "{\"PGA\": [1e-6]}").set("gsim", "SadighEtAl1997");
    case.set("maximum_distance", "300").set("minimum_magnitude", "")
}

const MUTEX: &str = "src_interdep=\"mutex\" srcs_weights=\"0.1 0.1 0.1 0.2 0.4 0.1\"";
const CLUSTER: &str = "cluster=\"true\" tom=\"PoissonTOM\" occurrence_rate=\"0.01\"";

/// That of exceeding a level which every earthquake exceeds.
fn probability(case: &Case) -> f64 {
    case.read().calculation(1).unwrap().curves(0..1).unwrap().probabilities(0, Statistic::Mean)[0]
}

#[test]
fn sources_that_are_left_out_take_their_weights_with_them() {
    let expected = 0.2 * -(-50.0 * 0.012_f64).exp_m1() + 0.4 * 0.1;
    assert_near(probability(&case(MUTEX, "whole listed")), expected, 1e-6);
    assert!(remarks(&case(MUTEX, "whole").add("disagg_by_src = true").read()).contains("overstates its share"));
}

#[test]
fn a_cluster_sets_the_rate_of_its_ruptures() {
    let one_magnitude = |case: Case| {
        case.edit(
            "faults.xml",
            "0.01 0.002</occurRates></incrementalMFD><rake>",
            "1</occurRates></incrementalMFD><rake>",
        )
    };
    assert_near(probability(&one_magnitude(case(CLUSTER, "whole listed"))), -(-0.5_f64).exp_m1(), 1e-9);
    case(CLUSTER, "whole listed").fails(&["\"whole\"|several magnitudes", "--skip-unsupported"]);
    case(CLUSTER, "listed").add("disagg_by_src = true").fails(&["disagg_by_src|cluster"]);
}

#[test]
fn a_malformed_group_is_refused() {
    for (attributes, cause) in [
        ("src_interdep=\"mutex\"", "faults.xml:4|srcs_weights"),
        ("src_interdep=\"exclusive\"", "faults.xml:4|not indep or mutex"),
        ("src_interdep=\"mutex\" srcs_weights=\"0.5 0.5\"", "2 srcs_weights, but 6"),
        (&MUTEX.replace("0.4", "0.3"), "sum to 1, not to 0.9"),
        (&format!("{MUTEX} grp_probability=\"1.5\""), "grp_probability"),
        ("rup_interdep=\"mutex\"", "rup_weights"),
        (&CLUSTER.replace("0.01", "-1"), "faults.xml:4|annual rate"),
    ] {
        case(attributes, "listed").fails(&[cause]);
    }
}

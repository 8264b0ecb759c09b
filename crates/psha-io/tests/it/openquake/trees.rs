//! Branch sets on slip and ruptures, weights by measure, and the trees that OpenQuake computes otherwise.

use psha::Statistic;

use super::{Case, assert_near, parts, remarks};

const RATES: &str =
    "<incrementalMFD minMag=\"6\" binWidth=\"0.5\"><occurRates>0.01 0.002</occurRates></incrementalMFD>";
const LAW: &str = "<truncGutenbergRichterMFD aValue=\"3\" bValue=\"1\" minMag=\"6\" maxMag=\"6.4\"/>";

/// One source of a file, under sets of one branch each.
fn changed(file: &str, id: &str, changes: &[(&str, &str)]) -> Case {
    let sets = [("sourceModel", file)].into_iter().chain(changes.iter().copied()).enumerate().map(|(i, (kind, value))| {
        format!(
            "<logicTreeBranchSet branchSetID=\"set{i}\" uncertaintyType=\"{kind}\"><logicTreeBranch branchID=\"b{i}\">\
             <uncertaintyModel>{value}</uncertaintyModel><uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch>\
             </logicTreeBranchSet>"
        )
    });
    let tree = format!("<nrml><logicTree>{}</logicTree></nrml>", sets.collect::<String>());
    let case = Case::new().write("source_tree.xml", tree).set("source_id", id).set("gsim", "SadighEtAl1997");
    case.set("sites", "7.7 47.2").set("maximum_distance", "300").set("minimum_magnitude", "")
}

fn fault(changes: &[(&str, &str)]) -> Case {
    changed("faults.xml", "simple", changes).edit("faults.xml", RATES, LAW)
}

fn curve(case: &Case) -> Vec<f64> {
    case.read().calculation(1).unwrap().curves(0..1).unwrap().probabilities(0, Statistic::Mean).to_vec()
}

#[track_caller]
fn assert_alike(found: &Case, expected: &Case, tolerance: f64) {
    curve(found).into_iter().zip(curve(expected)).for_each(|(found, expected)| assert_near(found, expected, tolerance));
}

#[test]
fn a_branch_on_ruptures_gives_the_source_as_if_written_so() {
    let changes = [("setMSRAbsolute", "PeerMSR"), ("setAspectRatioAbsolute", "3"), ("setLowerSeismDepthRelative", "4")];
    let written = |case: Case, file, [lower, deeper]: [&str; 2]| {
        case.edit(file, "WC1994", "PeerMSR").edit(file, ">1.5<", ">3<").edit(file, lower, deeper)
    };
    assert_alike(&fault(&changes), &written(fault(&[]), "faults.xml", [">14<", ">18<"]), 1e-9);

    let ring = "7.6 47.1 8.0 47.0 7.8 47.4";
    let outline = format!(
        "<areaGeometry><Polygon><exterior><LinearRing><posList>{ring}</posList></LinearRing></exterior></Polygon></areaGeometry>"
    );
    let moved = changed("zones.xml", "zone", &[&changes[..], &[("areaSourceGeometryAbsolute", &outline)]].concat());
    let zone = changed("zones.xml", "zone", &[]).edit("zones.xml", "7.5 47.0 8.0 47.0 8.0 47.4 7.5 47.4", ring);
    assert_alike(&moved, &written(zone, "zones.xml", [">18<", ">22<"]), 1e-9);

    changed("zones.xml", "zone", &[("setLowerSeismDepthAbsolute", "10")]).fails(&["\"b1\"|12 km is outside"]);
    changed("faults.xml", "whole", &[("setAspectRatioAbsolute", "2")]).fails(&["\"whole\"|cannot resize"]);
    changed("faults.xml", "listed", &[("incrementalMFDAbsolute", RATES)]).fails(&["\"listed\"|own magnitudes"]);
    changed("zones.xml", "zone", &[("recomputeMmax", "0")]).fails(&["\"zone\"|only a fault"]);
}

/// The numbers are OpenQuake's for this bent fault, with the area of a mesh that is fine enough not to matter.
#[test]
fn a_slip_rate_and_an_area_give_openquakes_a_and_mmax() {
    let slipping = fault(&[]).edit("faults.xml", "aValue=\"3\"", "slipRate=\"2\" rigidity=\"30\"");
    assert_near(parts(&slipping.read(), "simple")[0].magnitudes().rate(), 5.7099e-03, 1e-3);
    let slip = ("truncatedGRFromSlipAbsolute", "<faultActivityData slipRate=\"2\" rigidity=\"30\"/>");
    assert_alike(&fault(&[slip]), &slipping, 1e-9);
    let fitted = fault(&[("recomputeMmax", "1")]).set("width_of_mfd_bin", "0.05");
    assert_alike(&fitted, &fault(&[]).edit("faults.xml", "6.4", "7.036").set("width_of_mfd_bin", "0.05"), 1e-9);
}

#[test]
fn the_trees_that_openquake_computes_otherwise_get_warnings() {
    let said = remarks(&Case::new().read());
    assert!(said.contains("\"dm\": it changes the multi-point source \"smoothed\", as does the set \"b\""), "{said}");
    assert!(said.contains("the source \"smoothed\", which an earlier realization leaves as it is"), "{said}");
    let said = remarks(&Case::new().set("source_model_logic_tree_file", "extending_tree.xml").read());
    assert!(!said.contains("OpenQuake 3.26"), "{said}");
}

#[test]
fn a_branch_without_a_weight_for_a_measure_keeps_its_usual_one() {
    let weigh = |case: Case, usual: &str, own: &str| {
        case.edit(
            "ground_motion_tree.xml",
            usual,
            &format!("{usual}</uncertaintyWeight><uncertaintyWeight imt=\"PGA\">{own}"),
        )
    };
    let job = weigh(Case::new(), "0.6", "0.6").add("number_of_logic_tree_samples = 10").read();
    let models = job.model().ground_motion_for("Crust", psha::gmm::Measure::Pga);
    assert_eq!(models.iter().map(|model| model.1).collect::<Vec<_>>(), [0.6, 0.4]);
    assert!(remarks(&job).contains("\"g2\" has no weight for \"PGA\"") && remarks(&job).contains("when it samples"));
    weigh(Case::new(), "0.6", "0.5").fails(&["ground_motion_tree.xml:4|\"crust\"|for PGA sum to 0.9"]);
    let of_sources = "0.7</uncertaintyWeight><uncertaintyWeight imt=\"PGA\">0.5";
    Case::new()
        .edit("source_tree.xml", "0.7", of_sources)
        .fails(&["source_tree.xml:7|only the weights of ground-motion"]);
}

#[test]
fn national_models_ask_for_every_percentile() {
    let percentiles: Vec<_> = (0..=100).map(|i| (f64::from(i) / 100.0).to_string()).collect();
    assert_eq!(Case::new().set("quantiles", &percentiles.join(" ")).read().settings().quantiles().len(), 101);
}

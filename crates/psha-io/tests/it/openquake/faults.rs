//! Fault sources, and the branch sets that change their surfaces.

use psha::fault::FaultSurface;
use psha::{Source, Statistic};
use psha_io::Job;

use super::{Case, assert_near, meaning, parts, remarks};
use crate::surfaces::{assert_same, floating, magnitudes, plane, simple, sources};

const FILE: &str = "faults.xml";
const TRACE: &str = "7.5 47.0 7.6 47.2 7.6 47.4";

fn with_files(key: &str, names: &str) -> Case {
    let case = Case::new().set(key, names).set("gsim", "SadighEtAl1997").set("quantiles", "");
    case.set("maximum_distance", "300").set("minimum_magnitude", "").set("sites", "8.1 47.2")
}

fn case() -> Case {
    with_files("source_model_file", "faults.xml sections.xml")
}

fn tree() -> Case {
    with_files("source_model_logic_tree_file", "fault_tree.xml")
}

/// The first element of this name in the file of faults.
fn element(name: &str) -> String {
    let (text, end) = (Case::new().text(FILE), format!("</{name}>"));
    text[text.find(&format!("<{name}")).unwrap()..text.find(&end).unwrap() + end.len()].to_owned()
}

fn curve(job: &Job) -> Vec<f64> {
    job.calculation(1).unwrap().curves(0..1).unwrap().probabilities(0, Statistic::Mean).to_vec()
}

/// Asserts that the job runs with the option, and leaves out just what is `expected`, each as parts joined by `|`.
#[track_caller]
fn skips(case: Case, expected: &[&str]) -> Job {
    assert!(case.try_read().is_err());
    let job = case.skipping().read();
    let skipped: Vec<_> = job.skipped().iter().map(ToString::to_string).collect();
    assert_eq!(skipped.len(), expected.len(), "{skipped:#?}");
    for (found, parts) in skipped.iter().zip(expected) {
        assert!(parts.split('|').all(|part| found.contains(part)), "no {parts:?} in {found}");
    }
    job
}

#[test]
fn each_kind_is_the_source_that_its_numbers_make() {
    let job = case().read();
    for source in sources() {
        assert_same(parts(&job, source.id())[0], source);
    }
    assert!(job.warnings().is_empty(), "{}", remarks(&job));
    let reordered = with_files("source_model_file", "sections.xml faults.xml");
    let ungrouped = case().edit(FILE, "nrml/0.5", "nrml/0.4").edit(FILE, "<sourceGroup tectonicRegion=\"Crust\">", "");
    let text =
        ungrouped.text(FILE).replace("</sourceGroup>", "").replace("Source id", "Source tectonicRegion='Crust' id");
    for other in [reordered, ungrouped.write(FILE, text)] {
        assert!(meaning(&other.read()) == meaning(&job));
    }
}

#[test]
fn a_simple_fault_takes_hypocentres_and_a_buried_trace() {
    let with = |part: &str| case().edit(FILE, "<rake>", &format!("{part}<rake>"));
    let expect = |case: Case, surface, floating| {
        assert_same(
            parts(&case.read(), "simple")[0],
            Source::fault("simple", surface, magnitudes(), floating).unwrap(),
        );
    };
    let list = "<hypoList><hypo alongStrike='0.1' downDip='0.7' weight='1'/></hypoList>";
    let slips = "<slipList><slip weight='0.4'>0</slip><slip weight='0.6'>90</slip></slipList>";
    expect(with(&format!("{list}{slips}")), simple(), floating().with_hypocentres([([0.1, 0.7], 1.0)]).unwrap());
    let depths = "<hypoDepthDist><hypoDepth depth='6' probability='0.25'/>\
        <hypoDepth depth='10' probability='0.75' fixedDipFrac='0.6'/></hypoDepthDist>";
    let at_depths = floating().with_hypocentre_depths([(6.0, None, 0.25), (10.0, Some(0.6), 0.75)]);
    expect(with(depths), simple(), at_depths.unwrap());
    let buried = FaultSurface::simple_at_depth([[7.5, 47.0, 1.0], [7.6, 47.4, 1.0]], 60.0, 2.0, 14.0).unwrap();
    expect(case().edit(FILE, &format!(">{TRACE}"), " srsDimension='3'>7.5 47 1 7.6 47.4 1"), buried, floating());

    with(&format!("{list}{depths}")).fails(&["cannot both"]);
    with(&format!("{list}{}", slips.replace("0.6", "0.5"))).fails(&["slip sum to 0.9"]);
}

#[test]
fn a_kite_fault_can_follow_a_simple_geometry() {
    // Northwards from the equator and dipping 45°, it lies as far east as it is deep.
    let geometry = element("simpleFaultGeometry").replace(TRACE, "0 0 0 0 0 0.4").replace(">60<", ">45<");
    let job = case().edit(FILE, &element("kiteSurface"), &geometry).read();
    let outline = parts(&job, "kite")[0].outline().concat();
    for [lon, _, depth_km] in &outline {
        assert_near(lon * 111.195, *depth_km, 1e-4);
    }
    for [lat, depth_km] in [[0.0, 2.0], [0.4, 2.0], [0.4, 14.0], [0.0, 14.0]] {
        assert!(outline.iter().any(|at| (at[1] - lat).abs() < 1e-5 && (at[2] - depth_km).abs() < 1e-3), "{outline:?}");
    }
    assert!(remarks(&case().add("floating_x_step = 0.5").read()).contains("floating_x_step: it is not followed"));
    assert!(!remarks(&Case::new().add("floating_x_step = 0.5").read()).contains("not followed"));
}

#[test]
fn any_surface_can_break_whole() {
    let (one, planes) = (element("planarSurface"), FaultSurface::joined([plane(), plane()]).unwrap());
    let outline = |index: usize| sources()[index].outline();
    for (rupture, surface, expected) in [
        ("simpleFaultRupture", element("simpleFaultGeometry"), outline(0)),
        ("complexFaultRupture", element("complexFaultGeometry"), outline(1)),
        ("multiPlanesRupture", element("kiteSurface"), outline(2)),
        ("singlePlaneRupture", one.clone(), outline(3)),
        ("griddedRupture", element("griddedSurface"), outline(4)),
        ("multiPlanesRupture", one.repeat(2), planes.outline()),
    ] {
        let listed = element("griddedRupture").replace(&element("griddedSurface"), &surface);
        let listed = listed.replace("griddedRupture", rupture);
        let job = case().edit(FILE, &element("griddedRupture"), &listed).edit(FILE, &one, &surface).read();
        for id in ["whole", "listed"] {
            assert_eq!(parts(&job, id)[0].outline(), expected, "{id} as {rupture}");
        }
    }
    case().edit(FILE, &one, &element("simpleFaultGeometry").repeat(2)).fails(&["source \"whole\"|cannot join"]);
}

#[test]
fn probabilities_keep_their_span_or_become_rates() {
    case().set("investigation_time", "1").fails(&["faults.xml:3|investigation_time of 50, but the job's is 1"]);
    let unstated = || case().edit(FILE, " investigation_time=\"50\"", "");
    unstated().fails(&["faults.xml:3|has no investigation_time"]);
    let job = unstated().edit(FILE, &element("nonParametricSeismicSource"), "").read();
    assert!(remarks(&job).contains("take the job's"));

    let inferring = || case().add("infer_occur_rates = true");
    inferring().fails(&["infer_occur_rates|an investigation_time of 1"]);
    let annual = || inferring().set("investigation_time", "1").edit(FILE, "time=\"50\"", "time=\"1\"");
    assert_near(parts(&annual().read(), "multi")[0].magnitudes().rate(), -(0.75f64 * 0.96).ln(), 1e-12);
    annual().edit(FILE, "0.75 0.25", "0 1").fails(&["faults.xml:47|all but certain"]);
}

#[test]
fn listed_ruptures_that_all_exceed_a_level_multiply_their_chances_of_none() {
    let names = ["simpleFaultSource", "complexFaultSource", "kiteFaultSource", "characteristicFaultSource"];
    let case = names.iter().fold(case(), |case, name| case.edit(FILE, &element(name), ""));
    let job = case.set("intensity_measure_types_and_levels", "{'PGA': [1e-5, 0.1]}").read();
    // The engine holds its weights in single precision.
    assert_near(curve(&job)[0], 1.0 - 0.9 * 0.75 * 0.96, f32::EPSILON.into());
}

#[test]
fn a_bad_fault_is_named_with_its_file_line_and_vertex() {
    for (old, new, expected) in [
        (
            TRACE,
            "7 47 7.2 47.2 7.2 47 7 47.2",
            ":6: source \"simple\"|crosses itself|vertices 1 and 2|vertices 3 and 4",
        ),
        (TRACE, "7 47 7 47", ":6: source \"simple\"|no length|vertex 1"),
        (TRACE, "7 47 7 147", ":7: source \"simple\": vertex 2|latitude"),
        (TRACE, "7 47 7", ":7: source \"simple\": vertex 2 is cut short"),
        (TRACE, "", ":6: source \"simple\"|vertices"),
        (">60<", ">95<", ":6: source \"simple\"|dip|95"),
        ("8.15 47 15 8.15 47.4 16", "8.15 47.4 16 8.15 47 15", ":14: source \"complex\"|opposite ways|vertex 1"),
        ("8.1 47 6 8.1 47.4 7", "8.1 47 6 7.95 47.2 0 8.1 47.4 7", ":14: source \"complex\"|cross|vertex"),
        ("</faultBottomEdge>", "</faultBottomEdge><intermediateEdge/>", ":17: source \"complex\"|out of place"),
        ("8.4 47.4 16", "8.4 47.4 0", ":23: source \"kite\"|profile 2|vertex 2"),
        ("47.2\" depth=\"1\"", "47.2\" depth=\"2\"", ":33: source \"whole\"|top right"),
        ("0.9 0.08 0.02", "0.9 0.08", ":40: source \"listed\"|sum to 0.98"),
        ("\"south\"/>", "\"west\"/>", ":48: source \"multi\"|has a section \"west\""),
        ("\"south\"/>", "\"south,south\"/>", ":48: source \"multi\"|listed twice"),
    ] {
        let (case, expected) = (case().edit(FILE, old, new), format!("{FILE}{expected}"));
        case.fails(&[&expected]);
        skips(case, &[&expected]);
    }
    case().edit("sections.xml", "47.4 16", "47.4 0").fails(&["sections.xml:11: source \"multi\": section \"north\""]);
    let twice = format!("<section id='south'>{}</section></geometryModel>", element("planarSurface"));
    case().edit("sections.xml", "</geometryModel>", &twice).fails(&["sections.xml:16: section \"south\"|used twice"]);
    case().edit(FILE, "id=\"listed\"", "id='listed' rup_weights='1'").fails(&["rup_weights", "--skip-unsupported"]);
}

#[test]
fn branches_move_faults_and_keep_their_rates() {
    let moved = case()
        .edit(FILE, TRACE, "7.5 47.0 7.6 47.4")
        .edit(FILE, ">60</dip><upperSeismoDepth>2", ">65</dip><upperSeismoDepth>0")
        .edit(FILE, ">14<", ">15<")
        .edit(FILE, &element("intermediateEdge"), "")
        .edit(FILE, "47\" depth=\"1\"", "47\" depth=\"6\"")
        .edit(FILE, "47.2\" depth=\"1\"", "47.2\" depth=\"6\"");
    let (found, expected) = (curve(&tree().read()), curve(&moved.read()));
    found.iter().zip(&expected).for_each(|(found, expected)| assert_near(*found, *expected, 1e-9));
    assert!(found.iter().zip(curve(&case().read())).any(|(moved, unmoved)| (moved / unmoved - 1.0).abs() > 0.01));

    let edited = |old, new| tree().edit("fault_tree.xml", old, new);
    edited("=\"simple\"", "=\"kite\"").fails(&["\"traces\"|changes a simpleFaultSource, which \"kite\" is not"]);
    edited("<dip>50", "<dip>0").fails(&["fault_tree.xml:11: branch \"straight\"|dip"]);
    edited(">-5<", ">25<").fails(&["\"less\"|dip|95"]);
}

#[test]
fn a_fault_that_a_branch_set_or_a_file_stops_can_be_skipped() {
    let edited = |old, new| tree().edit("fault_tree.xml", old, new);
    let job = skips(
        edited("simpleFaultDipAbsolute", "dummy"),
        &["fault_tree.xml:18: source \"simple\": branch set \"dips\"|not supported"],
    );
    assert_eq!(curve(&job), curve(&tree().edit(FILE, ">60<", ">95<").skipping().read()));
    assert_eq!((parts(&job, "simple").len(), job.model().branch_sets().len()), (0, 2));
    skips(edited("<dip>50", "<dip>0"), &["source \"simple\"|branch \"straight\"|dip"]);
    skips(edited(">-5<", ">25<"), &["faults.xml:5: source \"simple\"|\"less\"|95"]);
    skips(edited("simpleFaultDipRelative", "bGRRelative"), &["source \"simple\"|Gutenberg-Richter"]);

    skips(case().set("gsim", "BooreEtAl2014"), &["source \"listed\"|mere points"]);
    skips(case().set("investigation_time", "1"), &["source \"listed\"|of 50", "source \"multi\"|of 50"]);
    skips(case().edit("sections.xml", "\"north\"", "\"south\""), &["sections.xml|source \"multi\"|used twice"]);
}

#[test]
fn faults_whose_region_cannot_be_served_can_be_skipped_but_zones_cannot() {
    let group = |region: &str, name| format!("<sourceGroup tectonicRegion='{region}'>{}</sourceGroup>", element(name));
    let groups = group("Crust", "simpleFaultSource") + &group("Shield", "kiteFaultSource");
    let mixed = || {
        let case = Case::new().edit(FILE, &element("sourceGroup"), &groups);
        case.set("source_model_file", "faults.xml").set("quantiles", "")
    };
    let models = |old, new| mixed().edit("ground_motion_tree.xml", old, new);
    let alone = mixed().edit(FILE, &group("Shield", "kiteFaultSource"), "").read();
    let job = skips(models("BooreAtkinson2008", "Nobody2000"), &["ground_motion_tree.xml|source \"kite\"|Nobody2000"]);
    assert_eq!(curve(&job), curve(&alone));
    skips(models("\"Shield\"", "\"Slab\""), &["source \"kite\"|no branch set|Shield"]);
    let velocity = "{'PGV': [1, 10]}";
    let case = models("BooreAtkinson2008", "SadighEtAl1997").set("intensity_measure_types_and_levels", velocity);
    skips(case, &["source \"kite\"|does not predict PGV"]);

    let with_zones = models("BooreEtAl2014", "Nobody2000").set("source_model_file", "zones.xml faults.xml");
    with_zones.skipping().fails(&["Nobody2000"]);
    mixed().set("truncation_level", "many").skipping().fails(&["truncation_level"]);
}

#[test]
fn one_bent_section_has_the_rx_of_its_straight_parts_together() {
    let profile = |[lon, lat]: [f64; 2]| {
        let points = format!("{lon} {lat} 0 {} {lat} 12", lon + 0.1);
        format!("<profile><gml:LineString><gml:posList>{points}</gml:posList></gml:LineString></profile>")
    };
    let [a, b, c] = [[0.1, -0.2], [0.0, 0.0], [0.1, 0.2]].map(profile);
    let sections = [("ab", [&*a, &b].concat()), ("bc", [&*b, &c].concat()), ("abc", [&*a, &b, &c].concat())]
        .map(|(id, profiles)| format!("<section id='{id}'><kiteSurface>{profiles}</kiteSurface></section>"));
    let [parts, whole] = ["ab,bc", "abc"].map(|indexes| {
        let source = format!(
            "<multiFaultSource id='bent' tectonicRegion='Crust'><multiPlanesRupture probs_occur='0.9 0.1'>\
             <magnitude>7</magnitude><sectionIndexes indexes='{indexes}'/><rake>90</rake>\
             </multiPlanesRupture></multiFaultSource>"
        );
        let case = case().edit(FILE, &element("sourceGroup"), &source).set("sites", "0.04 0.01");
        let case = case.edit("sections.xml", "</geometryModel>", &(sections.concat() + "</geometryModel>"));
        let case = case.set("gsim", "AbrahamsonEtAl2014").set("intensity_measure_types_and_levels", "{'PGA': [1, 2]}");
        curve(&case.read())
    });
    parts.iter().zip(whole).for_each(|(parts, whole)| assert_near(whole, *parts, 1e-4));
}

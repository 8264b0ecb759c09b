//! Input that is absurdly large or deep is refused before it costs memory or stack, and nothing is fetched.

use super::Case;

const LEVELS: &str = "intensity_measure_types_and_levels";

#[test]
fn entities_are_neither_expanded_nor_fetched() {
    for declaration in ["<!ENTITY name \"aaaa\"><!ENTITY more \"&name;&name;\">", "<!ENTITY name SYSTEM \"sites.csv\">"]
    {
        let case = Case::new().edit("zones.xml", "<nrml ", &format!("<!DOCTYPE nrml [{declaration}]>\n<nrml "));
        case.edit("zones.xml", "Rhône", "&name;").fails(&["zones.xml:2:|entities are never expanded"]);
    }
    Case::new().edit("zones.xml", "Rhône", "&name;").fails(&["zones.xml:4:|entity \"name\" is not expanded"]);
    let include = "<xi:include xmlns:xi=\"http://www.w3.org/2001/XInclude\" href=\"points.xml\"/></sourceModel>";
    Case::new().edit("zones.xml", "</sourceModel>", include).fails(&["unknown element \"include\""]);
}

#[test]
fn deep_nesting_is_refused() {
    for opening in
        ["<a>", "<a b=\"/>\">", "<a><!-- </a> -->", "<a><![CDATA[</a>]]>", "<a><?b </a> ?>", "<a><!--></a>-->"]
    {
        Case::new().write("zones.xml", opening.repeat(100_000)).fails(&["zones.xml:1:|nested elements|64"]);
    }
    for opening in ["[", "(", "{1:", "logscale("] {
        Case::new().set(LEVELS, &opening.repeat(100_000)).fails(&["nested brackets|64"]);
    }
}

#[test]
fn a_few_bytes_cannot_ask_for_unbounded_work() {
    Case::new().set(LEVELS, "{'PGA': logscale(0.1, 1, 1e18)}").fails(&["too many levels"]);
    Case::new().set("region", "0 0, 10 0, 10 10").set("region_grid_spacing", "0.01").fails(&["too many sites"]);
    Case::new().set("number_of_logic_tree_samples", "99999999999").fails(&["number of samples"]);
    Case::new().set("width_of_mfd_bin", "1e-12").fails(&["\"zone\"|bins", "\"smoothed\"|bins"]);
    Case::new().edit("points.xml", "<lengths>2 3<", "<lengths>1e15<").fails(&["<lengths> must be"]);
    let disaggregation = Case::new().set("calculation_mode", "disaggregation");
    disaggregation.set("num_epsilon_bins", "18446744073709551615").fails(&["num_epsilon_bins|limit"]);
    let attributes: String = (0..200).map(|i| format!(" a{i}=''")).collect();
    Case::new().write("zones.xml", format!("<nrml{attributes}/>")).fails(&["too many attributes"]);
}

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let case = Case::new();
    std::fs::File::create(case.path("zones.xml")).unwrap().set_len(psha_io::limits::MAX_FILE_BYTES + 1).unwrap();
    case.fails(&["zones.xml|too large"]);
}

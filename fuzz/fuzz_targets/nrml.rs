//! NRML, as whichever of a job's files it looks like.
#![no_main]

use distdist_fuzz::{check, folder, may_leave_folder, write};
use psha_io::ReadOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let has = |word: &str| data.windows(word.len()).any(|window| window == word.as_bytes());
    let key = match () {
        () if has("<siteModel") => "site_model_file",
        () if !has("<logicTree") => "source_model_file",
        () if may_leave_folder(data) => return,
        () if has("gmpeModel") => "gsim_logic_tree_file",
        () => "source_model_logic_tree_file",
    };
    let files = match key {
        "source_model_file" if has("<geometryModel") => "faults.xml fuzzed.xml",
        "source_model_file" if has("<multiFaultSource") => "fuzzed.xml sections.xml",
        _ => "fuzzed.xml",
    };
    write("fuzzed.xml", data);
    let options = ReadOptions::new().with_override(key, files).with_skip_unsupported(data.len() % 2 == 0);
    check(&folder().join("job.ini"), &options);
});

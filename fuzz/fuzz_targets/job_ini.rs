//! OpenQuake's job.ini.
#![no_main]

use distdist_fuzz::{check, may_leave_folder, write};
use psha_io::ReadOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if !may_leave_folder(data) {
        check(&write("fuzzed.ini", data), &ReadOptions::new());
    }
});

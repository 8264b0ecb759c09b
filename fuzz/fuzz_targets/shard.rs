//! Shards. The input is a list of edits to a real shard, whose checksums are then mended to let the edits through.
#![no_main]

use std::sync::LazyLock;

use distdist_fuzz::{folder, write};
use psha_io::output::{Run, Shard, Shards};
use psha_io::{Job, ReadOptions};

/// The bytes before the first frame: the format's name and version.
const HEAD: usize = 20;

/// The head, and then each frame without its length and checksum.
static PARTS: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let keys = [("calculation_mode", "disaggregation"), ("source_model_file", "points.xml"), ("poes", "0.01")];
    let options = keys.into_iter().fold(ReadOptions::new(), |options, (key, value)| options.with_override(key, value));
    let job = Job::read(folder().join("job.ini"), &options.with_override("sites", "8.5 47.4")).unwrap();
    let shard = Shard::new(1, 1).unwrap();
    Run::new(&job, 1).unwrap().write_shard(shard, folder(), None).unwrap();
    let bytes = std::fs::read(folder().join(shard.file_name())).unwrap();
    let (mut parts, mut rest) = (vec![bytes[..HEAD].to_vec()], &bytes[HEAD..]);
    while let Some((length, after)) = rest.split_first_chunk() {
        let length = u64::from_le_bytes(*length) as usize;
        parts.push(after[..length].to_vec());
        rest = &after[length + 4..];
    }
    parts
});

libfuzzer_sys::fuzz_target!(|input: (Vec<(u8, u16, u8, Vec<u8>)>, Vec<(u16, u8)>)| {
    let (edits, damage) = input;
    let mut parts = PARTS.clone();
    for (part, at, removed, inserted) in edits {
        let part = &mut parts[usize::from(part) % PARTS.len()];
        let start = usize::from(at) % (part.len() + 1);
        part.splice(start..part.len().min(start + usize::from(removed % 16)), inserted);
    }
    let (mut bytes, mut sum) = (parts[0].clone(), crc32fast::Hasher::new());
    for frame in &parts[1..] {
        sum.update(frame);
        bytes.extend([&(frame.len() as u64).to_le_bytes()[..], frame, &sum.clone().finalize().to_le_bytes()].concat());
    }
    for (at, byte) in damage {
        let at = usize::from(at) % bytes.len();
        bytes[at] = byte;
    }
    if let Ok(shards) = Shards::open(&[write("fuzzed.bin", &bytes)]) {
        drop(shards.merge(&folder().join("merged"), 1, None));
    }
});

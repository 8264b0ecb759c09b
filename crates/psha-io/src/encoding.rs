//! Turns a file's bytes into text, whatever its encoding and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Problem;
use crate::problem::quoted;
use crate::text::line_of;

/// How much text a code page is guessed from.
const DETECTED_BYTES: usize = 1 << 16;

/// A file's text, with `\n` line ends and no byte-order mark.
#[derive(Debug)]
pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Set when the encoding had to be assumed.
    pub(crate) warning: Option<Problem>,
}

pub(crate) fn decode(bytes: Vec<u8>) -> Result<Decoded, Problem> {
    refuse_archives(&bytes)?;
    let mut warning = None;
    let text = if let Some(text) = decode_wide(&bytes)? {
        text
    } else {
        let declared = declared_encoding(&bytes);
        match (String::from_utf8(bytes), declared) {
            // Editors save as UTF-8 without touching the declaration, and other encodings are almost never valid UTF-8.
            (Ok(text), _) => text,
            (Err(error), Some(label)) if Encoding::for_label(label.as_bytes()).is_none() => {
                let line = line_of(error.as_bytes(), error.utf8_error().valid_up_to());
                let cause = format!("the declared encoding {} is not known: save the file as UTF-8", quoted(&label));
                return Err(Problem::new(cause).at_line(line));
            }
            (Err(error), label) => {
                let declared = label.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
                let declared = declared.filter(|encoding| ![UTF_8, UTF_16LE, UTF_16BE].contains(encoding));
                let bytes = error.as_bytes().strip_prefix(b"\xef\xbb\xbf").unwrap_or(error.as_bytes());
                if let Some(encoding) = declared {
                    encoding.decode_without_bom_handling(bytes).0.into_owned()
                } else {
                    let (text, encoding) = decode_undeclared(bytes);
                    let name = encoding.name();
                    let cause =
                        format!("this is not UTF-8, so it was read as {name}; if names look wrong, save it as UTF-8");
                    warning =
                        Some(Problem::new(cause).at_line(line_of(error.as_bytes(), error.utf8_error().valid_up_to())));
                    text
                }
            }
        }
    };
    Ok(Decoded { text: tidy(text)?, warning })
}

/// The text of bytes that are not all UTF-8, and the code page that was assumed.
fn decode_undeclared(bytes: &[u8]) -> (String, &'static Encoding) {
    let sound: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    if sound > 2 * bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>() {
        // UTF-8 with a few stray bytes pasted in.
        let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        let text = bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())]).collect();
        return (text, WINDOWS_1252);
    }
    // A few accents are too little to tell Latin code pages apart, but other scripts come in runs of high bytes.
    let encoding =
        bytes.windows(3).position(|run| run.iter().all(|byte| !byte.is_ascii())).map_or(WINDOWS_1252, |run| {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            let line = bytes[..run].iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
            detector.feed(&bytes[line..bytes.len().min(run + DETECTED_BYTES)], false);
            detector.guess(None, Utf8Detection::Deny)
        });
    (encoding.decode_without_bom_handling(bytes).0.into_owned(), encoding)
}

fn refuse_archives(bytes: &[u8]) -> Result<(), Problem> {
    let kind = match bytes {
        [b'P', b'K', 3, 4, ..] => "a zip archive or a spreadsheet: unpack it, or save it as CSV",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Office document: save it as CSV or plain text",
        [0x1f, 0x8b, ..] => "compressed with gzip: unpack it",
        [0x89, b'H', b'D', b'F', ..] => "an HDF5 file, which is not supported",
        _ => return Ok(()),
    };
    Err(Problem::new(format!("this is not text but {kind}")))
}

/// Decodes UTF-16 and UTF-32, known by a byte-order mark or by the zero bytes in a first character that is ASCII.
fn decode_wide(bytes: &[u8]) -> Result<Option<String>, Problem> {
    let utf16 = |encoding: &'static Encoding| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(|text| text.into_owned())
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        bytes.chunks(4).map(|chunk| char::from_u32(unit(chunk.try_into().ok()?))).collect::<Option<String>>()
    };
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=127, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => utf16(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => utf16(UTF_16BE),
        _ => return Ok(None),
    };
    text.map(Some).ok_or_else(|| Problem::new("this starts as UTF-16 or UTF-32 text, but is cut short or damaged"))
}

/// The `encoding` of an XML declaration.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1).map(str::to_owned)
}

fn tidy(mut text: String) -> Result<String, Problem> {
    // Joined files keep each part's mark, and DOS editors end a file with Ctrl-Z.
    if !text.is_ascii() && text.contains('\u{feff}') {
        text = text.replace('\u{feff}', "");
    }
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if let Some(offset) = text.find('\0') {
        return Err(
            Problem::new("this is not text, or is damaged: it holds a zero byte").at_line(line_of(&text, offset))
        );
    }
    if text.trim_start().is_empty() { Err(Problem::new("the file is empty")) } else { Ok(text) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "Zürich\r\n8.5";
        let marked = format!("\u{feff}{text}");
        for form in [text, &marked] {
            let encoded: [Vec<u8>; 5] = [
                form.into(),
                form.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                form.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                form.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                form.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in encoded {
                let decoded = decode(bytes).unwrap();
                assert_eq!((decoded.text.as_str(), decoded.warning), ("Zürich\n8.5", None));
            }
        }
    }

    #[test]
    fn a_code_page_is_assumed_aloud_unless_declared() {
        let assumed = decode(b"name\nZ\xfcrich".into()).unwrap();
        assert_eq!((assumed.text.as_str(), assumed.warning.unwrap().line()), ("name\nZürich", Some(2)));
        let mixed = ["Zürich Genève Neuchâtel ".as_bytes(), b"Si\xf3n"].concat();
        assert_eq!(decode(mixed).unwrap().text, "Zürich Genève Neuchâtel Sión");
        for (name, encoding) in
            [("Петропавловск-Камчатский", encoding_rs::WINDOWS_1251), ("つくば市の観測点", encoding_rs::SHIFT_JIS)]
        {
            let guessed = decode(encoding.encode(&format!("name\n{name}\n")).0.into_owned()).unwrap();
            assert!(guessed.text.contains(name) && guessed.warning.unwrap().cause().contains(encoding.name()));
        }
        let declared = decode(b"<?xml version='1.0' encoding='ISO-8859-7'?><a>\xc1</a>".into()).unwrap();
        assert!(declared.text.ends_with("<a>\u{391}</a>") && declared.warning.is_none());
    }

    #[test]
    fn what_is_not_text_is_refused() {
        for (bytes, cause) in [
            (&b"PK\x03\x04.."[..], "spreadsheet"),
            (b"\xff\xfea\0b", "cut short"),
            (b"abc\0\0", "zero byte"),
            (b" \n", "empty"),
        ] {
            assert!(decode(bytes.into()).unwrap_err().cause().contains(cause), "{cause}");
        }
    }
}

//! The two output streams. `println!` and `eprintln!` panic on a closed pipe, so the command prints through here.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use crate::failure::Failure;

/// Writes a result to stdout. A reader that has had enough, as `head` does, is no failure; a full disk is.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::input(format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn note(message: impl Display) {
    say("note", message);
}

pub(crate) fn warning(message: impl Display) {
    say("warning", message);
}

pub(crate) fn error(message: impl Display) {
    say("error", message);
}

/// Text from a user's file, without the control characters that would let it break a line or drive the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// One write for the whole line, so that the lines of MPI ranks do not interleave.
fn say(kind: &str, message: impl Display) {
    let line = format!("{kind}: {}\n", printable(&message.to_string()));
    // There is nowhere left to report that stderr is closed.
    let _ = io::stderr().write_all(line.as_bytes());
}

//! The experiments of Guigues' paper: prints its two tables in Markdown, and draws its densities into a directory.
//!
//! `cargo run --release -p distdist --example paper -- DIRECTORY`

mod figures;
mod plot;
mod tables;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn run(directory: PathBuf) -> Result<()> {
    std::fs::create_dir_all(&directory).map_err(|error| format!("{}: {error}", directory.display()))?;
    for (name, panels) in figures::all()? {
        let path = directory.join(name).with_extension("svg");
        std::fs::write(&path, plot::figure(&panels)).map_err(|error| format!("{}: {error}", path.display()))?;
        eprintln!("wrote {}", path.display());
    }
    writeln!(std::io::stdout(), "Table 1: largest error in the rectangle's density\n\n{}", tables::rectangle()?)?;
    writeln!(std::io::stdout(), "Table 2: random star polygons\n\n{}", tables::stars()?)?;
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    match &arguments[..] {
        [directory] if !directory.to_string_lossy().starts_with('-') => match run(directory.into()) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("error: {error}");
                ExitCode::FAILURE
            }
        },
        _ => {
            eprintln!("usage: paper DIRECTORY   (where the plots go)");
            ExitCode::from(2)
        }
    }
}

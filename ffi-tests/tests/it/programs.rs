//! Compiles the test programs and the examples against the shared library, and runs them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use distdist_ffi_tests::TARGET;

use crate::support::{BUILD, available, repository, run};

#[derive(Clone, Copy, PartialEq)]
enum Language {
    C,
    Cpp,
    Fortran,
}

fn fortran_compiler(modules: &Path) -> Command {
    let mut command = Command::new(env::var_os("FC").unwrap_or("gfortran".into()));
    command.args(["-std=f2018", "-Wall", "-Wextra", "-Werror", "-fcheck=bounds,do,mem,pointer", "-J"]).arg(modules);
    // Hazard codes are often built so, and the library must not set it off.
    command.arg("-ffpe-trap=invalid,zero,overflow");
    command
}

static FORTRAN_MODULE: LazyLock<PathBuf> = LazyLock::new(|| {
    let object = BUILD.join("distdist.o");
    run(fortran_compiler(&BUILD).arg("-c").arg(repository("include/distdist.f90")).arg("-o").arg(&object));
    object
});

/// The compiler with its strictest warnings, unless it is missing.
fn compiler(language: Language, what: &str) -> Option<Command> {
    let mut command = if language == Language::Fortran {
        fortran_compiler(&BUILD)
    } else {
        let mut build = cc::Build::new();
        build.target(TARGET).host(TARGET).opt_level(0).debug(false).cargo_metadata(false).cargo_warnings(false);
        build.cpp(language == Language::Cpp).std(if language == Language::Cpp { "c++17" } else { "c99" });
        let mut command = build.out_dir(&*BUILD).get_compiler().to_command();
        command.args(["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror", "-pthread", "-I"]);
        command.arg(repository("include"));
        command
    };
    available(command.get_program().as_ref(), what).then(|| {
        command.args((language == Language::Fortran).then(|| &*FORTRAN_MODULE));
        command
    })
}

/// Builds a source file, or all those of a directory, and returns what the program prints.
fn output(language: Language, source: &str) -> Option<String> {
    let (mut command, path) = (compiler(language, source)?, repository(source));
    match fs::read_dir(&path) {
        Ok(entries) => {
            command.args(entries.map(|entry| entry.unwrap().path()).filter(|file| file.extension().unwrap() != "h"))
        }
        Err(_) => command.arg(&path),
    };
    Some(link_and_run(command, &source.replace(['/', '.'], "-")))
}

fn link_and_run(mut command: Command, name: &str) -> String {
    let program = BUILD.join(name);
    command.arg("-L").arg(&*BUILD).arg(format!("-Wl,-rpath,{}", BUILD.display()));
    run(command.args(["-ldistdist", "-lm", "-o"]).arg(&program));
    run(Command::new(program).current_dir(repository("ffi-tests/data")))
}

/// The programs print one line of their own, so any other is the library's.
fn assert_passes(language: Language, source: &str) {
    if let Some(output) = output(language, source) {
        assert!(output.lines().count() == 1 && output.ends_with(" checks passed\n"), "{output}");
    }
}

#[test]
fn c() {
    assert_passes(Language::C, "ffi-tests/c");
}

#[test]
fn cpp() {
    assert_passes(Language::Cpp, "ffi-tests/cpp");
}

#[test]
fn fortran() {
    assert_passes(Language::Fortran, "ffi-tests/fortran");
}

/// Older hazard codes are built so that every local variable is static.
#[test]
fn fortran_with_static_locals() {
    let modules = BUILD.join("static-locals");
    fs::create_dir_all(&modules).unwrap();
    let mut command = fortran_compiler(&modules);
    if available(command.get_program().as_ref(), "the Fortran tests with static locals") {
        command.arg("-fno-automatic").args(["include/distdist.f90", "ffi-tests/fortran/main.f90"].map(repository));
        assert!(link_and_run(command, "fortran-static-locals").ends_with(" checks passed\n"));
    }
}

/// The values themselves are checked by the programs above.
fn assert_prints_what_the_manual_shows(language: Language, source: &str) {
    if let Some(output) = output(language, source) {
        let manual = crate::support::read("docs/c-api.md");
        assert!(
            !output.is_empty() && manual.contains(&output),
            "docs/c-api.md lacks the output of {source}:\n{output}"
        );
    }
}

#[test]
fn c_example() {
    assert_prints_what_the_manual_shows(Language::C, "examples/c/distances.c");
}

#[test]
fn cpp_example() {
    assert_prints_what_the_manual_shows(Language::Cpp, "examples/cpp/hazard.cpp");
}

#[test]
fn fortran_example() {
    assert_prints_what_the_manual_shows(Language::Fortran, "examples/fortran/histogram.f90");
}

#[test]
fn fortran_example_of_a_fault() {
    assert_prints_what_the_manual_shows(Language::Fortran, "examples/fortran/floating.f90");
}

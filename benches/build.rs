//! Compiles the scalar baseline as its own comment asks.

fn main() {
    println!("cargo::rerun-if-changed=baseline.c");
    cc::Build::new().file("baseline.c").opt_level(2).compile("baseline");
}

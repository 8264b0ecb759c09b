//! Gives the shared library the name under which it is installed.

fn main() {
    // The number after the name is DISTDIST_ABI_VERSION, which stays as it is while the ABI only grows.
    let target = |key| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("VENDOR") == "apple" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libdistdist.0.dylib");
    } else if target("FAMILY") == "unix" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libdistdist.so.0");
    }
    println!("cargo::rerun-if-changed=build.rs");
}

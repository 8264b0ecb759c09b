//! The part of `distdist.f90` that restates the header, so that no constant, field or signature can drift from it.

use crate::declarations::{Function, Header, Variable};

fn fortran_type(variable: &Variable, indirect: bool) -> String {
    match variable.base.as_str() {
        _ if indirect => "type(c_ptr)",
        "double" => "real(c_double)",
        "int" | "distdist_status" => "integer(c_int)",
        "size_t" => "integer(c_size_t)",
        "uint64_t" => "integer(c_int64_t)",
        "char" => "character(kind=c_char)",
        "distdist_bin" => "type(distdist_bin)",
        "distdist_estimate" => "type(distdist_estimate)",
        name if name.ends_with("_fn") => "type(c_funptr)",
        name => panic!("{name} has no Fortran type"),
    }
    .into()
}

/// The type and attributes of a parameter, and its name with any dimension.
fn parameter(variable: &Variable, function: &Function) -> (String, String) {
    let is_record = ["distdist_bin", "distdist_estimate"].contains(&variable.base.as_str());
    let opaque = variable.base == "void" || (variable.base.starts_with("distdist_") && !is_record);
    let depth = variable.pointers + usize::from(variable.extent.is_some());
    let kind = fortran_type(variable, depth > 1 || (opaque && depth > 0));
    // An array of pointers is an input when a count follows it, and a pointer to one pointer is always called `out`.
    let input = if depth > 1 { variable.name != "out" } else { variable.constant };
    let counted = function.parameters.iter().any(|other| other.base == "size_t" && other.pointers == 0);
    let array = variable.extent.is_some()
        || (depth == 1 && counted && variable.name.starts_with("out") && variable.base != "distdist_estimate");
    let (attributes, dimension) = match () {
        () if depth == 0 || (opaque && depth == 1) => ("value", ""),
        () if input => ("intent(in), optional", "(*)"),
        () if array => ("intent(inout), optional", "(*)"),
        () => ("intent(inout)", ""),
    };
    (format!("{kind}, {attributes}"), format!("{}{dimension}", variable.name))
}

/// Breaks a statement at spaces into lines of at most 120 characters.
fn statement(indent: usize, text: &str) -> String {
    let mut lines = vec![" ".repeat(indent - 1)];
    for word in text.split(' ') {
        if lines.last().unwrap().len() + word.len() + 3 > 120 {
            lines.push(" ".repeat(indent + 3));
        }
        lines.last_mut().unwrap().extend([" ", word]);
    }
    lines.join(" &\n") + "\n"
}

fn interface(function: &Function) -> String {
    let Function { result, parameters } = function;
    let names = parameters.iter().map(|variable| variable.name.as_str()).collect::<Vec<_>>().join(", ");
    let (kind, opening) = match result.base.as_str() {
        "void" => ("subroutine", String::from("subroutine")),
        _ => ("function", format!("{} function", fortran_type(result, result.pointers > 0))),
    };
    let local = result.name.replace("distdist_", "c_");
    let mut text =
        statement(4, &format!("{opening} {local}({names}) bind(c,name='{}')", result.name)) + "      import\n";
    let mut groups: Vec<(String, Vec<String>)> = Vec::new();
    for (declaration, name) in parameters.iter().map(|variable| parameter(variable, function)) {
        match groups.iter_mut().find(|group| group.0 == declaration) {
            Some(group) => group.1.push(name),
            None => groups.push((declaration, vec![name])),
        }
    }
    text.extend(
        groups.iter().map(|(declaration, names)| statement(6, &format!("{declaration} :: {}", names.join(", ")))),
    );
    text.replace("bind(c,name", "bind(c, name") + "    end " + kind + "\n"
}

/// The constants, the structs and an interface named `c_*` for each function.
pub(crate) fn fortran(header: &Header) -> String {
    let mut text = String::new();
    for (name, value) in &header.constants {
        // Fortran ignores case, so this macro would collide with the function that asks the library for its own.
        let name = name.replace("DISTDIST_VERSION_NUMBER", "DISTDIST_MODULE_VERSION_NUMBER");
        let (kind, suffix) = if value.contains('.') { ("real(c_double)", "_c_double") } else { ("integer(c_int)", "") };
        text += &statement(2, &format!("{kind}, parameter, public :: {name} = {value}{suffix}"));
    }
    for (name, fields) in &header.structs {
        text += &format!("\n  type, bind(c), public :: {name}\n");
        for field in fields {
            let extent = field.extent.as_ref().map_or(String::new(), |extent| format!("({extent})"));
            text += &format!("    {} :: {}{extent}\n", fortran_type(field, field.pointers > 0), field.name);
        }
        text += "  end type\n";
    }
    text + "\n  interface\n" + &header.functions.iter().map(interface).collect::<String>() + "  end interface\n"
}

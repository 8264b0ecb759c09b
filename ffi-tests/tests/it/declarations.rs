//! The declarations in `distdist.h`, read back. This understands only the C that cbindgen writes for us.

use crate::support::read;

/// A function's parameter, or a struct's field.
pub(crate) struct Variable {
    pub(crate) name: String,
    /// The type without `const` and stars.
    pub(crate) base: String,
    pub(crate) pointers: usize,
    pub(crate) constant: bool,
    /// The 3 of `center[3]`.
    pub(crate) extent: Option<String>,
}

pub(crate) struct Function {
    /// The function's name and the type of its result.
    pub(crate) result: Variable,
    pub(crate) parameters: Vec<Variable>,
}

#[derive(Default)]
pub(crate) struct Header {
    pub(crate) constants: Vec<(String, String)>,
    pub(crate) structs: Vec<(String, Vec<Variable>)>,
    pub(crate) functions: Vec<Function>,
}

fn variable(text: &str) -> Variable {
    let (text, extent) = text.split_once('[').map_or((text, None), |(text, rest)| (text, Some(rest.replace(']', ""))));
    let words: Vec<_> = text.split([' ', '\n', '*']).filter(|word| !["", "const"].contains(word)).collect();
    let [base, name] = words[..] else { panic!("cannot read the declaration {text:?}") };
    let (pointers, constant) = (text.matches('*').count(), text.trim().starts_with("const"));
    Variable { name: name.into(), base: base.into(), pointers, constant, extent }
}

impl Header {
    pub(crate) fn committed() -> Self {
        Self::parse(&read("include/distdist.h"))
    }

    pub(crate) fn parse(text: &str) -> Self {
        let uncommented: String =
            text.split("/*").map(|part| part.split_once("*/").map_or(part, |cut| cut.1)).collect();
        let (mut header, mut code) = (Self::default(), String::new());
        for line in uncommented.lines() {
            if let Some((name, value)) = line.strip_prefix("#define ").and_then(|rest| rest.split_once(' ')) {
                header.constants.push((name.into(), value.into()));
            } else if !line.starts_with('#') && !line.contains("extern \"C\"") {
                code.extend([line, "\n"]);
            }
        }
        let mut fields = None;
        for statement in code.split(';').map(str::trim) {
            if let Some(first) = statement.strip_prefix("typedef struct {") {
                fields = Some(vec![variable(first)]);
            } else if let Some(name) = statement.strip_prefix("} ") {
                header.structs.push((name.into(), fields.take().unwrap()));
            } else if let Some(fields) = &mut fields {
                fields.push(variable(statement));
            } else if let Some((result, rest)) = statement.split_once('(').filter(|_| !statement.starts_with("typedef"))
            {
                let parameters = rest.trim_end_matches(')').split(',').filter(|text| *text != "void");
                header
                    .functions
                    .push(Function { result: variable(result), parameters: parameters.map(variable).collect() });
            }
        }
        header
    }

    pub(crate) fn function_names(&self) -> impl Iterator<Item = &str> {
        self.functions.iter().map(|function| function.result.name.as_str())
    }
}

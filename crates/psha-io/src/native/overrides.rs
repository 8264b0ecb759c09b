//! Keys that are set from outside the job's file.

use std::rc::Rc;

use super::node::{Kind, Node, Origin};
use crate::hint::did_you_mean;
use crate::problem::quoted;
use crate::{Problem, limits};

/// Sets the key at a dotted `path` to a TOML value or a bare word, or removes it if `text` is empty.
///
/// A step into a list picks the item with that name, as in `source.north.magnitudes.b`.
pub(super) fn apply(job: &mut Node, path: &str, text: &str) -> Result<(), Problem> {
    let keys = format!("override {}", quoted(path)).into();
    let origin = Origin { file: Rc::clone(&job.origin.file), line: None, keys };
    let steps = steps(path);
    let Some((last, above)) = steps.split_last().filter(|_| steps.len() <= limits::MAX_NESTING) else {
        return Err(origin.problem("this is not a key"));
    };
    let mut node = job;
    for step in above {
        node = step_into(node, step, &origin)?;
    }
    if text.is_empty() {
        let hint = did_you_mean(last, node.members().iter().map(|member| member.0.as_str()));
        return node
            .remove(last)
            .map(drop)
            .ok_or_else(|| origin.problem(format!("the job has no such key to remove{hint}")));
    }
    let parsed = Node::parse(&format!("value = {text}"), &origin);
    let mut value = match parsed.map(|mut document| document.remove("value").filter(|_| document.members().is_empty()))
    {
        Ok(Some(value)) => value,
        Err(problem) if text.starts_with(['[', '{', '"']) => return Err(problem),
        _ => Node { kind: Kind::Text(text.into()), origin: origin.clone() },
    };
    relocate(&mut value, &origin);
    *step_into(node, last, &origin)? = value;
    Ok(())
}

fn step_into<'a>(node: &'a mut Node, step: &str, origin: &Origin) -> Result<&'a mut Node, Problem> {
    if matches!(node.kind, Kind::Table(_)) {
        return Ok(node.entry(step, origin));
    }
    let found = node.describe();
    let Kind::List(items) = &mut node.kind else {
        return Err(origin.problem(format_args!("{found} has no key {}", quoted(step))));
    };
    let hint = did_you_mean(step, items.iter().filter_map(name));
    let named = items.iter_mut().find(|item| name(item) == Some(step));
    named.ok_or_else(|| origin.problem(format_args!("nothing there is named {}{hint}", quoted(step))))
}

fn name(item: &Node) -> Option<&str> {
    if let Kind::Text(name) = &item.get("name")?.kind { Some(name) } else { None }
}

/// Splits at the dots that are outside quotes and brackets, so that `levels.SA(1.0)` needs no quotes.
fn steps(path: &str) -> Vec<&str> {
    let (mut in_quotes, mut in_brackets) = (false, false);
    let steps = path.split(|c| {
        in_quotes ^= c == '"';
        in_brackets = c == '(' || in_brackets && c != ')';
        c == '.' && !in_quotes && !in_brackets
    });
    steps.map(|step| step.trim().trim_matches('"')).collect()
}

fn relocate(node: &mut Node, origin: &Origin) {
    node.origin = origin.clone();
    match &mut node.kind {
        Kind::List(items) => items.iter_mut().for_each(|item| relocate(item, origin)),
        Kind::Table(members) => members.iter_mut().for_each(|member| relocate(&mut member.1, origin)),
        Kind::Flag(_) | Kind::Number(_) | Kind::Text(_) => {}
    }
}

//! A ground-motion model with its arguments.

use psha::gmm::{Argument, Specification};

use super::node::{Kind, Node};
use super::reader::Reader;

pub(super) fn read(reader: &mut Reader<'_>, name: &str, arguments: Option<&Node>) -> Option<Specification> {
    if let Some(node) = arguments.filter(|node| !matches!(node.kind, Kind::Table(_))) {
        return reader.expected(node, "a table of the model's arguments");
    }
    arguments.map_or(&[][..], Node::members).iter().try_fold(Specification::new(name), |named, (key, node)| {
        let value = argument(reader, node)?;
        reader.keep(node, named.with(key, value))
    })
}

/// A table with the key `model` is a wrapped model.
fn argument(reader: &mut Reader<'_>, node: &Node) -> Option<Argument> {
    Some(match (&node.kind, node.get("model")) {
        (_, Some(name)) => {
            reader.table(node, &["model", "arguments"])?;
            let name = reader.text(name)?;
            read(reader, name, node.get("arguments"))?.into()
        }
        (Kind::Flag(flag), _) => Argument::Flag(*flag),
        (Kind::Number(number), _) => Argument::Number(*number),
        (Kind::Text(text), _) => Argument::Text(text.clone()),
        (Kind::List(_), _) => Argument::List(reader.each(node, argument)?),
        (Kind::Table(members), _) => {
            let members = members.iter().map(|(key, value)| Some((key.clone(), argument(reader, value)?)));
            Argument::Table(members.collect::<Option<_>>()?)
        }
    })
}

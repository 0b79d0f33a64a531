//! An item's docs as a `///` comment: one spelling for each construct, wrapped to the width.

use apigraph_schema::{Id, Item};
use textwrap::core::display_width;

use super::catalog::Catalog;
use super::compose::Composer;
use super::markdown::Markdown;

pub fn write<'a>(catalog: &'a Catalog<'a>, id: &'a Id, item: &'a Item) -> String {
    let Some(docs) = &item.docs else { return String::new() };
    let nodes = Composer::new(catalog, id, item).prose(id, docs, 1);
    let options = catalog.options;
    let lead = format!("{}///", options.text_prefix);
    let markdown = Markdown { options, linker: None }.nodes(&nodes, display_width(&lead) + 1);
    markdown
        .lines()
        .map(|line| if line.is_empty() { format!("{lead}\n") } else { format!("{lead} {line}\n") })
        .collect()
}

//! Spells the address of one of rustdoc's pages as an intra-doc link, which works on every page that shows it.

use super::meant::member_name;
use crate::graph::{Graph, ItemId};
use crate::passes::docs::Lookup;
use crate::passes::names::raw_if_keyword;

/// The destination by which `author` can link to `page`, a file from the root of rustdoc's output. None unless it
/// is seen to resolve.
pub fn intra_doc_link(
    graph: &Graph,
    lookup: &Lookup<'_>,
    author: ItemId,
    page: &str,
    fragment: &str,
) -> Option<String> {
    let (prefix, path) = path_of_page(page, &graph[graph[author].krate].name)?;
    if let Some(name) = member_name(fragment) {
        let member = format!("{path}::{}", raw_if_keyword(name));
        if lookup.only_target(author, &member).is_some() {
            return Some(member);
        }
    }
    let with_prefix = format!("{prefix}@{path}");
    let link = [path, with_prefix]
        .into_iter()
        .find(|link| lookup.only_target(author, link).is_some())?;
    if fragment.is_empty() {
        return Some(link);
    }
    // A fragment with more than words in it would need escapes.
    let is_plain = fragment
        .chars()
        .all(|character| character.is_alphanumeric() || "-_.".contains(character));
    if is_plain {
        Some(format!("{link}#{fragment}"))
    } else {
        None
    }
}

/// What would stand before an `@`, and the path.
fn path_of_page<'a>(page: &'a str, own_crate: &str) -> Option<(&'a str, String)> {
    let module = page.strip_suffix("/index.html").unwrap_or(page).trim_end_matches('/');
    let mut segments: Vec<&str> = module.split('/').collect();
    let mut prefix = "mod";
    if let Some(stem) = segments.last()?.strip_suffix(".html") {
        let (kind, name) = stem.split_once('.')?;
        if kind == "primitive" {
            return Some(("prim", name.to_owned()));
        }
        prefix = if kind == "attr" { "macro" } else { kind };
        segments.pop();
        segments.push(name.trim_end_matches('!'));
    }
    let mut path: Vec<String> = segments.into_iter().map(|name| raw_if_keyword(name).into()).collect();
    if path[0] == own_crate {
        path[0] = "crate".to_owned();
    }
    Some((prefix, path.join("::")))
}

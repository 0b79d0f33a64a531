//! The trait impls that rustdoc's JSON loses: those of another crate's trait whose header names an alias, as in
//! `impl Display for Metres`. Only the source shows that there is one.

use std::sync::Arc;

use memchr::memmem;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Def, Graph, ItemId};
use crate::load::source::SourceFile;

/// An impl that the source has and the graph lacks.
pub struct LostImpl {
    pub alias: ItemId,
    pub file: Arc<str>,
    pub line: u32,
}

/// Finds those whose header is on one line, as far as the alias's name.
pub fn lost_impls(graph: &Graph, files: &[Arc<SourceFile>]) -> Vec<LostImpl> {
    let mut lost = Vec::new();
    if files.is_empty() {
        return lost;
    }
    let mut aliases = FxHashMap::default();
    let mut impl_lines = FxHashSet::default();
    let mut type_names = FxHashSet::default();
    for (id, item) in graph.own_items() {
        match (&item.def, &item.span) {
            (Def::Alias(_), _) if graph.behind_aliases(id).is_some_and(|ty| graph.is_own(ty)) => {
                aliases.entry(item.name.as_str()).or_insert(id);
            }
            (Def::Impl(_), Some(span)) => {
                impl_lines.insert((&*span.file, span.start.0));
            }
            (Def::Type { .. }, _) => {
                type_names.insert(item.name.as_str());
            }
            _ => {}
        }
    }
    // With such a name, an impl that a `cfg` removed would be taken for a lost one.
    aliases.retain(|name, _| !type_names.contains(name));
    if aliases.is_empty() {
        return lost;
    }
    for file in files {
        for at in memmem::find_iter(file.text.as_bytes(), " for ") {
            let Some(&alias) = aliases.get(type_name_at_start(&file.text[at + " for ".len()..])) else {
                continue;
            };
            let (line, _) = file.position(at);
            let start = file
                .line(line)
                .unwrap_or_default()
                .trim_start()
                .trim_start_matches("unsafe ");
            if start.starts_with("impl") && !impl_lines.contains(&(&*file.name, line)) {
                lost.push(LostImpl {
                    alias,
                    file: file.name.clone(),
                    line,
                });
            }
        }
    }
    lost
}

/// The last segment of the path that the text starts with.
fn type_name_at_start(text: &str) -> &str {
    let mut pieces = text.split(|character: char| !character.is_alphanumeric() && !"_:".contains(character));
    pieces
        .next()
        .and_then(|path| path.rsplit(':').next())
        .unwrap_or_default()
}

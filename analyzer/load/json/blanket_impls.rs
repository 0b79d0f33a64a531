//! rustdoc repeats a blanket impl for each type that it applies to, which is half of a typical file. The graph keeps
//! one copy. Repeats that are the same as text are never parsed, and the rest are joined after lowering.

use memchr::memmem::{Finder, FinderRev};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::split::{RawItem, finder_in_json};
use crate::graph::{Def, Graph, Impl, Item, ItemId, Origin, Span, Ty};

/// The key `blanket_impl` comes last in an impl, so only this many bytes at an item's end are searched for it.
const TAIL_BYTES: usize = 64;

/// A copy of a blanket impl that need not be parsed. Both ids are rustdoc's.
pub struct Repeat {
    pub id: u32,
    /// The first copy with the same text.
    pub first: u32,
}

/// The repeats among the items, sorted by id. It is fastest with the items in the order of the file.
pub fn repeats(items: &[RawItem<'_>]) -> Vec<Repeat> {
    let finders = Finders {
        blanket_mark: finder_in_json("\"blanket_impl\":{\"generic\":"),
        self_type: finder_in_json(",\"for\":{"),
        members: FinderRev::new(",\"items\":["),
    };
    let mut copies: Vec<(u32, [u128; 2])> = items
        .par_iter()
        .filter_map(|item| Some((item.id, finders.shared_text(item.json)?.map(xxh3_128))))
        .collect();
    copies.sort_unstable_by_key(|&(id, _)| id);
    let mut first_copies = FxHashMap::default();
    let mut repeats = Vec::new();
    for (id, digests) in copies {
        let first = *first_copies.entry(digests).or_insert(id);
        if first != id {
            repeats.push(Repeat { id, first });
        }
    }
    repeats
}

struct Finders {
    blanket_mark: Finder<'static>,
    self_type: Finder<'static>,
    members: FinderRev<'static>,
}

impl Finders {
    /// What all copies of a blanket impl have in common: the text between the id and the type that the copy is for,
    /// and the text after that type. None for any other item.
    fn shared_text<'a>(&self, json: &'a str) -> Option<[&'a [u8]; 2]> {
        let bytes = json.as_bytes();
        self.blanket_mark
            .find(&bytes[bytes.len().saturating_sub(TAIL_BYTES)..])?;
        let before_type = bytes.get(json.find(',')?..self.self_type.find(bytes)?)?;
        let after_type = bytes.get(self.members.rfind(bytes)?..)?;
        Some([before_type, after_type])
    }
}

/// Joins the copies that differ as text, and replaces the copies of the crate's own blanket impls by their originals.
pub fn keep_one_copy_of_each(graph: &mut Graph, items: &[ItemId]) {
    let is_concerned = |id: &ItemId| match &graph[*id].def {
        Def::Type { .. } => true,
        Def::Impl(block) => block.origin == Origin::Blanket || matches!(block.self_ty, Ty::Param(_)),
        _ => false,
    };
    let concerned: Vec<ItemId> = items.par_iter().copied().filter(is_concerned).collect();
    let replacements = choose_copies(graph, &concerned);
    for id in concerned {
        let crate_of_trait = graph[id].implemented_trait().map(|trait_| graph[trait_].krate);
        let Some(item) = graph.get_mut(id) else { continue };
        match replacements.get(&id) {
            Some(&kept) if kept != id => *item = Item::default(),
            // The orphan rule puts a blanket impl in its trait's crate.
            Some(_) => item.krate = crate_of_trait.unwrap_or(item.krate),
            None => point_to_kept_copies(item, &replacements),
        }
    }
}

/// For each copy, the impl that is kept in its place. That may be the copy itself.
fn choose_copies(graph: &Graph, items: &[ItemId]) -> FxHashMap<ItemId, ItemId> {
    let mut originals = FxHashMap::default();
    let mut copies = Vec::new();
    for &id in items {
        let item = &graph[id];
        let Some(block) = item.as_impl() else { continue };
        if block.origin == Origin::Blanket {
            copies.push((id, item, block));
        } else if block.origin == Origin::Written && matches!(block.self_ty, Ty::Param(_)) && item.span.is_some() {
            originals.insert(SharedHeader::of(item, block), id);
        }
    }

    let mut kept_by_header = FxHashMap::default();
    let mut replacements = FxHashMap::default();
    for (id, item, block) in copies {
        let kept = kept_by_header
            .entry((&block.trait_, &item.generics))
            .or_insert_with(|| originals.get(&SharedHeader::of(item, block)).copied().unwrap_or(id));
        replacements.insert(id, *kept);
    }
    replacements
}

/// What a copy shares with its original. A span is not enough, since one macro call can write several impls.
#[derive(PartialEq, Eq, Hash)]
struct SharedHeader<'a> {
    span: Option<&'a Span>,
    trait_: Option<ItemId>,
    trait_args: Vec<&'a Ty>,
}

impl<'a> SharedHeader<'a> {
    fn of(item: &'a Item, block: &'a Impl) -> SharedHeader<'a> {
        SharedHeader {
            span: item.span.as_ref(),
            trait_: item.implemented_trait(),
            trait_args: block.trait_.iter().flat_map(|path| path.type_args()).collect(),
        }
    }
}

fn point_to_kept_copies(item: &mut Item, replacements: &FxHashMap<ItemId, ItemId>) {
    let Def::Type { impls, .. } = &mut item.def else { return };
    for block in impls {
        if let Some(&kept) = replacements.get(block) {
            *block = kept;
        }
    }
}

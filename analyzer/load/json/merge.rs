//! Adds one crate's JSON to the graph, under the graph's own numbering.

use std::sync::Mutex;

use apigraph_schema::ItemKind;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use rustdoc_types as rd;

use super::document::{Document, Summary};
use super::items::summary_kind;
use super::types::Lowering;
use crate::error::Result;
use crate::graph::{CrateId, Def, Graph, ImplEntry, Item, ItemId, Name, Origin, Primitive, Ty};
use crate::load::std_library::{self, MovedInStd};

/// rustdoc's ids to ours.
pub struct Numbering {
    described: FxHashMap<u32, ItemId>,
    /// Ids in neither `index` nor `paths`, such as types declared inside a block.
    undescribed: Mutex<FxHashMap<u32, Undescribed>>,
    first_free: u32,
}

struct Undescribed {
    id: ItemId,
    first_mention: ItemId,
    name: Name,
}

impl Numbering {
    pub fn get(&self, id: rd::Id) -> Option<ItemId> {
        self.described.get(&id.0).copied()
    }

    pub fn get_or_stub(&self, id: rd::Id, spelling: &str, mentioned_by: ItemId) -> ItemId {
        self.get(id).unwrap_or_else(|| {
            let name = spelling.rsplit("::").next().unwrap_or_default();
            let mut undescribed = self.undescribed.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
            let next = ItemId(self.first_free + undescribed.len() as u32);
            let entry = undescribed.entry(id.0).or_insert(Undescribed {
                id: next,
                first_mention: mentioned_by,
                name: name.into(),
            });
            // Threads arrive in any order, and the result must not show it.
            if mentioned_by < entry.first_mention {
                (entry.first_mention, entry.name) = (mentioned_by, name.into());
            }
            entry.id
        })
    }
}

/// `crates` says which crate of the graph each of the document's external crates is.
pub fn merge(
    graph: &mut Graph,
    document: &Document<'_>,
    krate: CrateId,
    crates: &FxHashMap<u32, CrateId>,
) -> Result<()> {
    let mut index: Vec<_> = document.index.iter().map(|(&id, &raw)| (id, raw)).collect();
    index.sort_unstable_by_key(|&(id, _)| id);
    let numbering = number(graph, document, krate, crates, index.iter().map(|&(id, _)| id));

    let shared: &Graph = graph;
    let lowered: Vec<Result<Option<(ItemId, Item)>>> = index
        .par_iter()
        .map(|&(rustdoc_id, raw)| {
            let (source, id) = (document.item(rustdoc_id, raw)?, numbering.described[&rustdoc_id]);
            let owner = if source.crate_id == 0 { Some(&krate) } else { crates.get(&source.crate_id) };
            let is_foreign_impl = source.crate_id != 0 && matches!(source.inner, rd::ItemEnum::Impl(_));
            // Another crate's items are that crate's to describe, but for the members of its blanket impls.
            let is_ours_to_fill = shared[id].is_stub() && shared[id].krate == krate && !is_foreign_impl;
            Ok(owner.filter(|_| is_ours_to_fill).map(|&owner| {
                (id, Item { krate: owner, ..Lowering { numbering: &numbering, item: id }.lower(source) })
            }))
        })
        .collect();

    let mut undescribed: Vec<Undescribed> =
        numbering.undescribed.into_inner().unwrap_or_default().into_values().collect();
    undescribed.sort_unstable_by_key(|stub| stub.id);
    for stub in undescribed {
        graph.push(Item { krate, name: stub.name, parent: Some(stub.first_mention), ..Item::default() });
    }
    let mut items = Vec::with_capacity(lowered.len());
    for (id, item) in lowered.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten() {
        if let Some(slot) = graph.get_mut(id) {
            *slot = Item { path: std::mem::take(&mut slot.path), ..item };
            items.push(id);
        }
    }

    keep_one_copy_of_each_blanket_impl(graph, &items);
    adopt_members(graph, &items);
    items.retain(|&id| graph[id].krate == krate && !graph[id].is_stub());
    if krate.is_std() {
        std_library::finish(graph, &items);
    }
    index_impls(graph, &items);

    let html_root = graph[graph[krate].root].attrs().html_root.clone();
    let entry = graph.crate_mut(krate);
    (entry.items, entry.is_loaded, entry.has_private_items) = (items, true, document.includes_private);
    entry.version = entry.version.take().or(document.crate_version.clone());
    entry.html_root = entry.html_root.take().or(html_root);
    Ok(())
}

fn number(
    graph: &mut Graph,
    document: &Document<'_>,
    krate: CrateId,
    crates: &FxHashMap<u32, CrateId>,
    indexed: impl Iterator<Item = u32>,
) -> Numbering {
    let mut described = FxHashMap::default();
    described.insert(document.root, graph[krate].root);
    let mut taken = FxHashSet::from_iter([graph[krate].root]);
    let mut summaries: Vec<(&u32, &Summary)> = document.paths.iter().filter(|&(&id, _)| id != document.root).collect();
    summaries.sort_unstable_by_key(|&(&id, _)| id);
    let mut moved = MovedInStd::default();
    for (&rustdoc_id, summary) in summaries {
        let owner = if summary.crate_id == 0 { Some(krate) } else { crates.get(&summary.crate_id).copied() };
        let (Some(owner), Some(kind)) = (owner, summary_kind(&summary.kind)) else { continue };
        let path = summary.path.join("::");
        let known = match kind {
            ItemKind::Primitive => summary.path.last().and_then(|name| Primitive::named(name)).map(Primitive::item),
            _ => graph.find(owner, &path, kind).or_else(|| moved.find(graph, owner, &path, kind)),
        };
        let mut id = known.unwrap_or_else(|| graph.item_by_path(owner, &path, kind));
        if known.is_none() && owner.is_std() {
            std_library::bridge(graph, id);
        }
        // Two macros in one module can share a name.
        if owner == krate && kind != ItemKind::Primitive && !taken.insert(id) {
            id = graph.push(graph[id].clone());
        }
        described.insert(rustdoc_id, id);
    }
    graph.reserve(document.index.len());
    for rustdoc_id in indexed {
        described.entry(rustdoc_id).or_insert_with(|| graph.push(Item { krate, ..Item::default() }));
    }
    Numbering { described, undescribed: Mutex::default(), first_free: graph.item_count() as u32 }
}

/// rustdoc repeats a blanket impl for each type that it applies to.
fn keep_one_copy_of_each_blanket_impl(graph: &mut Graph, items: &[ItemId]) {
    let impls = || items.iter().filter_map(|&id| Some((id, &graph[id], graph[id].as_impl()?)));
    let originals: FxHashMap<_, ItemId> = impls()
        .filter(|(_, item, block)| {
            block.origin == Origin::Written && matches!(block.self_ty, Ty::Param(_)) && item.span.is_some()
        })
        .map(|(id, item, block)| {
            ((&item.span, block.trait_.as_ref().map(|path| (path.item, path.type_args().collect::<Vec<_>>()))), id)
        })
        .collect();
    let mut first_copies = FxHashMap::default();
    let kept: FxHashMap<ItemId, ItemId> = impls()
        .filter(|(_, _, block)| block.origin == Origin::Blanket)
        .map(|(id, item, block)| {
            let kept = first_copies.entry((&block.trait_, &item.generics)).or_insert_with(|| {
                let key = (&item.span, block.trait_.as_ref().map(|path| (path.item, path.type_args().collect())));
                originals.get(&key).copied().unwrap_or(id)
            });
            (id, *kept)
        })
        .collect();
    for &id in items {
        let home = graph[id].implemented_trait().map(|trait_| graph[trait_].krate);
        let Some(item) = graph.get_mut(id) else { continue };
        match (kept.get(&id), &mut item.def) {
            (Some(&kept), _) if kept != id => *item = Item::default(),
            // The orphan rule puts a blanket impl in its trait's crate.
            (Some(_), _) => item.krate = home.unwrap_or(item.krate),
            (None, Def::Type { impls, .. }) => {
                impls.iter_mut().for_each(|block| *block = *kept.get(block).unwrap_or(block))
            }
            _ => {}
        }
    }
}

/// Sets parents. A member of the wrong kind, or one that has a parent already, is dropped, so items form trees.
fn adopt_members(graph: &mut Graph, items: &[ItemId]) {
    for &id in items {
        let Some(mut members) = graph.get_mut(id).map(|item| std::mem::take(&mut item.members)) else { continue };
        let (holder, is_copy) =
            (graph[id].kind, graph[id].as_impl().is_some_and(|block| block.origin == Origin::Blanket));
        members.retain(|&member| {
            let is_root = graph[graph[member].krate].root == member;
            match graph
                .get_mut(member)
                .filter(|item| !is_root && member != id && !item.is_stub() && can_hold(holder, item.kind))
            {
                Some(item) if item.parent.is_none() && !is_copy => item.parent.replace(id).is_none(),
                found => is_copy && found.is_some(),
            }
        });
        if let Some(item) = graph.get_mut(id) {
            item.members = members;
        }
    }
}

fn can_hold(holder: ItemKind, member: ItemKind) -> bool {
    use ItemKind::*;
    match holder {
        Module => !matches!(member, Field | Variant | Method | AssociatedType | Impl | Primitive),
        Struct | Union | Variant => member == Field,
        Enum => member == Variant,
        Trait | Impl => matches!(member, Function | Method | Constant | AssociatedType),
        _ => false,
    }
}

fn index_impls(graph: &mut Graph, items: &[ItemId]) {
    let entries = items.iter().filter_map(|&id| {
        let block = graph[id].as_impl().filter(|block| block.origin != Origin::Blanket)?;
        Some(ImplEntry { head: graph.head_of(&block.self_ty), trait_: graph[id].implemented_trait(), block: id })
    });
    graph.index_impls(entries.collect());
}

//! How accessible each of the root crate's items is.

use apigraph_schema::{Access, ItemKind};
use rayon::prelude::*;

use super::interface::{Arrival, Edge, Interface};
use super::walk::{Extent, walk_interface};
use crate::graph::{Graph, Impl, Item, ItemId};
use crate::passes::names::{Importable, Names};

pub struct Reach {
    /// All that rustc counts as reachable, without all the links to it.
    interface: Interface,
    /// By id. What is not the root crate's counts as private here.
    access: Vec<Access>,
}

impl Reach {
    pub fn of(graph: &Graph, names: &Names) -> Reach {
        let interface = walk_interface(graph, names, Extent::Arrivals);
        let stands_alone = |id: ItemId| graph[id].is_stub() || graph.is_outside_any_item(id);
        let mut access = vec![Access::Private; graph.item_count()];
        for (id, arrival) in interface.arrivals() {
            if let Arrival::Leaked(_) = arrival {
                access[id.index()] = Access::Leaked;
            } else if stands_alone(id) {
                access[id.index()] = match names.importable(id) {
                    Importable::Visible => Access::Public,
                    Importable::Hidden => Access::Hidden,
                    Importable::No => Access::Unnameable,
                };
            }
        }

        // Members take their access from what holds them.
        let mut reach = Reach { interface, access };
        let inherit = |mut found: Vec<(ItemId, Access)>, (id, item): (ItemId, &Item)| {
            let holds_members = !item.path.is_empty() && !matches!(item.kind, ItemKind::Module | ItemKind::Variant);
            let access = match item.as_impl() {
                Some(block) => reach.impl_access(graph, block, item.attrs().hidden),
                None if holds_members && stands_alone(id) => reach.access(id),
                None => return found,
            };
            if access < Access::Leaked {
                pass_down(graph, id, access, &mut found);
            }
            found
        };
        let inherited: Vec<_> = graph.par_own_items().fold(Vec::new, inherit).collect();
        for (id, access) in inherited.into_iter().flatten() {
            reach.access[id.index()] = access;
        }
        reach
    }

    /// An impl is as accessible as the lesser of its type and its trait. A private type in its header makes it
    /// private.
    fn impl_access(&self, graph: &Graph, block: &Impl, is_hidden: bool) -> Access {
        let access_of = |part: ItemId| {
            let part = graph.behind_aliases(part).unwrap_or(part);
            if graph.is_own(part) {
                self.access(part)
            } else {
                Access::Public
            }
        };
        if block
            .header_items()
            .into_iter()
            .any(|part| access_of(part) >= Access::Leaked)
        {
            return Access::Private;
        }
        let own = if is_hidden { Access::Hidden } else { Access::Public };
        block
            .outermost_items()
            .into_iter()
            .map(access_of)
            .fold(own, Access::max)
    }

    /// Meaningful for the root crate's items only.
    pub fn access(&self, id: ItemId) -> Access {
        self.access.get(id.index()).copied().unwrap_or(Access::Private)
    }

    /// Whether the walk from the importable items got to one of the crate's own.
    pub fn has_reached(&self, id: ItemId) -> bool {
        self.interface.arrival(id).is_some()
    }

    /// A shortest chain from an importable item to an unnameable or leaked one.
    pub fn chain(&self, id: ItemId) -> Vec<Edge> {
        self.interface.chain_to(id)
    }

    /// Whether users can meet the item: it is `pub` all the way, whichever crate it is from.
    pub fn is_usable(&self, graph: &Graph, id: ItemId) -> bool {
        if graph.is_own(id) {
            return self.access(id) < Access::Leaked;
        }
        let has_visible_header = |block: &Impl| block.header_items().into_iter().all(|part| graph[part].is_visible());
        self.access(id) < Access::Leaked
            || (graph[id].is_visible() && graph[id].as_impl().is_none_or(has_visible_header))
    }
}

/// Adds the item's access to `found`, and that of each visible member.
fn pass_down(graph: &Graph, id: ItemId, access: Access, found: &mut Vec<(ItemId, Access)>) {
    found.push((id, access));
    for (member, item) in graph.members(id) {
        if item.is_visible() && item.parent == Some(id) {
            let own = if item.attrs().hidden {
                Access::Hidden
            } else {
                Access::Public
            };
            pass_down(graph, member, access.max(own), found);
        }
    }
}

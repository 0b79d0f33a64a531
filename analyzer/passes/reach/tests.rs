//! The exposure graph must tell what goes when one item is taken out of the interface.

use petgraph::Direction;
use rustc_hash::FxHashSet;

use super::interface::Vertex;
use super::walk::{Extent, walk_interface};
use crate::passes::facts::Facts;
use crate::passes::snippet::{facts_of, item_named};

/// Whether users still get at `target` once `removed` is gone.
fn survives(facts: &Facts, target: &str, removed: &str) -> bool {
    let interface = walk_interface(&facts.graph, &facts.names.root, Extent::Reachable);
    let removed = Vertex::Item(item_named(facts, removed));
    let mut reached = FxHashSet::from_iter([interface.users]);
    loop {
        let before = reached.len();
        for node in interface.graph.node_indices() {
            let mut sources = interface.graph.neighbors_directed(node, Direction::Incoming);
            let is_reached = match interface.graph[node] {
                Vertex::ImplHeader(_) | Vertex::ImplBody(_) => sources.all(|source| reached.contains(&source)),
                other => other != removed && sources.any(|source| reached.contains(&source)),
            };
            if is_reached {
                reached.insert(node);
            }
        }
        if reached.len() == before {
            let target = Vertex::Item(item_named(facts, target));
            return reached.iter().any(|&node| interface.graph[node] == target);
        }
    }
}

#[test]
fn a_member_goes_with_its_type() {
    let facts = facts_of(
        "mod inner { pub struct Secret; }
        pub struct Door;
        impl Door { pub fn open(&self) -> inner::Secret { inner::Secret } }
        pub struct Bystander;",
    );
    assert!(!survives(&facts, "Secret", "open"));
    assert!(!survives(&facts, "Secret", "Door"));
    assert!(survives(&facts, "Secret", "Bystander"));
}

#[test]
fn an_impl_goes_with_any_type_in_its_header() {
    let facts = facts_of(
        "mod inner { pub struct Secret; }
        pub trait Convert<T> { type Output; }
        pub struct Source;
        pub struct Format;
        impl Convert<Format> for Source { type Output = inner::Secret; }
        pub struct Bystander;",
    );
    for part in ["Convert", "Source", "Format"] {
        assert!(!survives(&facts, "Secret", part), "{part}");
    }
    assert!(survives(&facts, "Secret", "Bystander"));
}

#[test]
fn a_type_stays_while_any_user_of_its_alias_does() {
    let facts = facts_of(
        "mod inner { pub struct Secret; }
        pub type Shared = Vec<inner::Secret>;
        pub fn first() -> Shared { Vec::new() }",
    );
    assert!(survives(&facts, "Secret", "Shared"));
    assert!(survives(&facts, "Secret", "first"));
}

#[test]
fn passing_over_impls_changes_no_arrival() {
    let facts = facts_of(
        "mod inner {
            pub struct ByMethod; pub struct ByAlias; pub struct ByBound; pub struct ByHidden; pub struct Further;
            pub type Alias = Option<ByAlias>;
            impl Iterator for ByMethod { type Item = Further; fn next(&mut self) -> Option<Further> { None } }
        }
        pub struct Plain;
        pub type Shown = inner::Alias;
        pub trait Make<T> { fn make() -> T { loop {} } }
        impl Clone for Plain { fn clone(&self) -> Plain { Plain } }
        impl Plain { fn private(&self) -> inner::ByHidden { inner::ByHidden } }
        impl Plain { pub fn open(&self) -> inner::ByMethod { inner::ByMethod } }
        impl Make<Shown> for Plain {}
        impl Make<u8> for Plain where inner::ByBound: Sized {}
        #[doc(hidden)] impl Make<inner::ByHidden> for Plain {}",
    );
    let walk = |extent| walk_interface(&facts.graph, &facts.names.root, extent);
    let (whole, quick) = (walk(Extent::Reachable), walk(Extent::Arrivals));
    assert!(quick.graph.node_count() < whole.graph.node_count());
    assert!(quick.arrival(item_named(&facts, "Further")).is_some());
    for (id, item) in facts.graph.own_items() {
        assert_eq!(quick.arrival(id), whole.arrival(id), "{}", item.name);
    }
}

//! rustdoc's JSON, from text to items of the graph.

mod attrs;
mod document;
mod items;
mod merge;
mod split;
mod structure;
mod types;
mod upgrade;

pub use document::{Document, ExternalCrate};
pub use merge::merge;

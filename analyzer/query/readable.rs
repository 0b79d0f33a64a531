//! Signatures as a person would write them. Each item goes by a name that imports it, and two items of one name are
//! told apart by their paths.

use apigraph_schema::{Id, ItemKind, Token, TokenKind, text_of};

use super::items::Query;
use super::speller::{Naming, Speller};
use crate::graph::ItemId;
use crate::passes::names::PublicPath;

impl Query<'_> {
    /// What `write` spells. `id_of` gives the target of each token that names an item.
    pub fn tokens(
        &self,
        id_of: &mut dyn FnMut(ItemId) -> Option<Id>,
        write: impl FnOnce(&mut Speller<'_>),
    ) -> Vec<Token> {
        // A model may keep them for long, so they move to a list without room to spare.
        let mut roomy = self.readable_tokens(id_of, write);
        let mut tokens = Vec::with_capacity(roomy.len());
        tokens.append(&mut roomy);
        tokens
    }

    fn readable_tokens(
        &self,
        id_of: &mut dyn FnMut(ItemId) -> Option<Id>,
        write: impl FnOnce(&mut Speller<'_>),
    ) -> Vec<Token> {
        let mut speller = Speller::new(self.graph, Naming::Linked(id_of));
        write(&mut speller);
        let Speller {
            mut tokens,
            named,
            declared,
            ..
        } = speller;

        // The reader has the declared item in mind too, or for a member its type.
        let subject = declared.map(|id| self.graph.owner(id).unwrap_or(id));
        let subject = subject.filter(|&id| !matches!(self.graph[id].kind, ItemKind::Function | ItemKind::Impl));
        let in_view = named.iter().map(|&(_, id)| id).chain(subject);
        let in_view: Vec<(ItemId, &str)> = in_view.map(|id| (id, self.importable_name(id))).collect();
        for (&(position, id), &(_, name)) in named.iter().zip(&in_view) {
            let has_namesake = in_view.iter().any(|&(other, its_name)| other != id && its_name == name);
            if Some(id) != subject && (has_namesake || self.reads_as_prelude_item(id)) {
                tokens[position].text = self.qualified_name(id);
            } else if tokens[position].text != name {
                tokens[position].text = name.to_owned();
            }
        }
        if let Some(id) = declared
            && let name = self.importable_name(id)
            && name != self.graph[id].name
            && self.graph.owner(id).is_none()
            && let Some(token) = tokens.iter_mut().find(|token| token.kind == Some(TokenKind::Name))
        {
            token.text = name.to_owned();
        }
        tokens
    }

    /// What `write` spells, as plain text.
    pub fn spelled(&self, write: impl FnOnce(&mut Speller<'_>)) -> String {
        text_of(&self.readable_tokens(&mut |_| None, write))
    }

    /// The item's own name if a documented path ends in it, and else the name that it is exported under.
    fn importable_name(&self, id: ItemId) -> &str {
        let own_name = self.graph[id].name.as_str();
        match self.naming_path(id) {
            Some(path) if path.renamed => path.text.rsplit("::").next().unwrap_or(own_name),
            _ => own_name,
        }
    }

    /// The best path that keeps the item's own name, or else its best path. Those through the root crate come first.
    fn naming_path(&self, id: ItemId) -> Option<&PublicPath> {
        let mut paths = self.paths_of(id);
        if paths.is_empty() {
            paths = self.paths_at_home(id);
        }
        let best = paths.first()?;
        Some(
            paths
                .iter()
                .find(|path| !path.renamed && path.hidden == best.hidden)
                .unwrap_or(best),
        )
    }

    /// Without their modules, `io::Result` and `fmt::Result` would be taken for the prelude's `Result`.
    fn reads_as_prelude_item(&self, id: ItemId) -> bool {
        let item = &self.graph[id];
        item.krate.is_std() && item.kind == ItemKind::TypeAlias && item.name == "Result"
    }

    /// As much of the path as people write to tell an item from a namesake.
    fn qualified_name(&self, id: ItemId) -> String {
        let item = &self.graph[id];
        if item.krate.is_std() {
            return as_people_write_std(&self.home_path(id));
        }
        let path = match self.naming_path(id) {
            Some(path) if !self.paths_of(id).is_empty() => path.text.clone(),
            _ if self.graph.is_own(id) => self.definition_path(id),
            _ => return self.written_path(id),
        };
        match path.split_once("::") {
            Some((_, inside)) if inside.contains("::") => inside.to_owned(),
            _ => path,
        }
    }
}

/// `std::io::Error` is written `io::Error`. A module that is named after its item, as in `std::error::Error`, is
/// seldom imported, so that path stays whole.
fn as_people_write_std(path: &str) -> String {
    let segments: Vec<&str> = path.split("::").collect();
    match segments[..] {
        [_, .., module, name] if !module.eq_ignore_ascii_case(name) => format!("{module}::{name}"),
        _ => path.to_owned(),
    }
}

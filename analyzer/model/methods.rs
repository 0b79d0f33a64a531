//! Method sets in the model's terms.

use std::collections::BTreeMap;

use apigraph_schema::{self as schema, Id, ItemKind, Token, text_of};

use super::writer::Writer;
use crate::graph::{Graph, ItemId, Part, Substitution, Ty};
use crate::passes::methods::{GroupKey, MethodSet};

impl Writer<'_> {
    pub fn method_groups(&mut self, subject: ItemId, set: &MethodSet) -> Vec<schema::MethodGroup> {
        let graph = self.query.graph;
        let is_alias = graph[subject].kind == ItemKind::TypeAlias;
        let mut groups = Vec::new();
        for (key, members) in &set.groups {
            let mut group = build!(MethodGroup {
                level: key.level as u32,
                from: key.ty.head().and_then(|head| self.name_unless_private(head)),
                open: key.ty.head().is_none(),
                conditions: self.conditions(key),
                items: self.name_all_but_private(&members.methods),
                shadowed: self.name_all_but_private(&members.shadowed),
                fields: self.name_all_but_private(&members.fields),
                shadowed_fields: self.name_all_but_private(&members.shadowed_fields),
            });
            if is_alias && key.level == 0 {
                // What an alias stands for can be long, and the alias is the name that its users know.
                group.from_type = self.tokens(|speller| speller.ty(&graph[subject].as_type(subject)));
                group.substitution_tokens = self.substitution(&used_by(graph, &key.substitution, &members.methods));
            } else {
                group.from_type = self.tokens(|speller| speller.ty(&key.ty));
                group.substitution_tokens = self.substitution(&key.substitution);
            }
            for (name, tokens) in &group.substitution_tokens {
                group.substitution.insert(name.clone(), text_of(tokens));
            }
            for &(method, trait_) in &members.overridden {
                group.overridden.push(build!(Override {
                    method: self.name(method),
                    trait_: self.name(trait_)
                }));
            }
            let lists = [&group.items, &group.shadowed, &group.fields, &group.shadowed_fields];
            if group.open || lists.iter().any(|list| !list.is_empty()) {
                groups.push(group);
            }
        }
        groups
    }

    pub fn trait_groups(&mut self, set: &MethodSet) -> Vec<schema::TraitGroup> {
        let query = self.query;
        let mut groups = Vec::with_capacity(set.lent.len());
        for ((trait_, key), methods) in &set.lent {
            groups.push(build!(TraitGroup {
                trait_: self.name(*trait_),
                methods: methods
                    .iter()
                    .map(|&method| query.graph[method].name.as_str().to_owned())
                    .collect(),
                import: query.trait_import(*trait_),
                level: key.level as u32,
                from_type: self.tokens(|speller| speller.ty(&key.ty)),
                substitution_tokens: self.substitution(&key.substitution),
                conditions: self.conditions(key),
                items: methods.iter().map(|&method| self.name(method)).collect(),
            }));
        }
        groups
    }

    fn substitution(&mut self, substitution: &Substitution) -> BTreeMap<String, Vec<Token>> {
        let entries = substitution.0.iter();
        entries
            .map(|(name, ty)| (name.as_str().to_owned(), self.tokens(|speller| speller.ty(ty))))
            .collect()
    }

    fn conditions(&self, key: &GroupKey) -> Vec<String> {
        let conditions = key.conditions.iter();
        conditions
            .map(|condition| self.query.spelled(|speller| speller.condition(condition)))
            .collect()
    }

    fn name_all_but_private(&mut self, items: &[ItemId]) -> Vec<Id> {
        items.iter().filter_map(|&id| self.name_unless_private(id)).collect()
    }
}

/// The part of a substitution that the signatures of these methods have a use for.
fn used_by(graph: &Graph, substitution: &Substitution, methods: &[ItemId]) -> Substitution {
    let mut used = Substitution::default();
    for &method in methods {
        graph[method].walk_declaration(&mut |part, _| {
            if let Part::Type(Ty::Param(name) | Ty::Const(name)) = part
                && used.get(name).is_none()
                && let Some(value) = substitution.get(name)
            {
                used.set(name.clone(), value.clone());
            }
            true
        });
    }
    used
}

//! Every trait impl that a model knows, once, though the model lists it with each type and trait in its header.

use apigraph_schema::{AssociatedItem, Id, ImplKind, Implementation, Item, ItemKind, Model, Span, Token};
use rustc_hash::FxHashSet;

use super::members::conditions;
use super::standard::{is_auto_trait, is_std};
use crate::api::syntax::declaration::Header;
use crate::api::syntax::definitions::Definitions;
use crate::api::syntax::printer::Printer;
use crate::api::syntax::term::{Bindings, Head, SELF, Term};

pub struct ListedImpl<'m> {
    /// Its owner is `Type: Trait`, and its body a tuple of the associated types as constraints.
    pub declaration: Header,
    pub standing: Certainty,
    pub is_auto: bool,
    pub cfg: Option<&'m str>,
    pub span: Option<&'m Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Certainty {
    /// It is part of the API, provided that users can reach all that its header names.
    Promised,
    /// It is hidden, or another crate's blanket impl. It only tells that users can still rely on some bound.
    Incidental,
}

impl Certainty {
    fn unless_hidden(is_hidden: bool) -> Certainty {
        if is_hidden {
            Certainty::Incidental
        } else {
            Certainty::Promised
        }
    }
}

struct Collector<'a, 'm> {
    model: &'m Model,
    definitions: &'a Definitions<'m>,
    impls: Vec<ListedImpl<'m>>,
    seen_headers: FxHashSet<Vec<(&'m str, Option<&'m Id>)>>,
    seen_blankets: FxHashSet<&'m Id>,
}

pub fn all_impls<'m>(model: &'m Model, definitions: &Definitions<'m>) -> Vec<ListedImpl<'m>> {
    let mut collector = Collector {
        model,
        definitions,
        impls: Vec::new(),
        seen_headers: FxHashSet::default(),
        seen_blankets: FxHashSet::default(),
    };
    // A type's entry comes first, since it has the associated types and a trait's has not.
    for (id, item) in &model.items {
        for entry in item.implements.iter().chain(&item.related_impls) {
            collector.add_entry(id, item, entry);
        }
    }
    for item in model.items.values() {
        for implementor in &item.implementors {
            if let Some(declaration) = collector.parse_once(&implementor.signature) {
                collector.impls.push(ListedImpl {
                    declaration,
                    standing: Certainty::unless_hidden(implementor.hidden),
                    is_auto: false,
                    cfg: implementor.cfg.as_deref(),
                    span: implementor.span.as_ref(),
                });
            }
        }
    }
    for id in std::mem::take(&mut collector.seen_blankets) {
        collector.add_blanket(id);
    }
    collector.impls
}

impl<'m> Collector<'_, 'm> {
    fn add_entry(&mut self, id: &'m Id, ty: &'m Item, entry: &'m Implementation) {
        if entry.kind == ImplKind::Negative {
            return;
        }
        if entry.kind == ImplKind::Blanket {
            return self.seen_blankets.extend(&entry.item);
        }
        let mut declaration = if entry.signature.is_empty() {
            let trait_ = Term::leaf(Head::Item(entry.trait_.clone()));
            Header {
                owner: Some(Term::holds(self.definitions.generic_use(id), trait_)),
                ..Header::default()
            }
        } else {
            match self.parse_once(&entry.signature) {
                Some(declaration) => declaration,
                None => return,
            }
        };
        let Some(header) = &declaration.owner else { return };
        // The compiler's impl has its bounds only as text. A written one is read that way too, to be comparable.
        let is_auto = self.model.get(&entry.trait_).is_some_and(is_auto_trait);
        if is_auto {
            declaration.predicates = conditions(&entry.bounds, header);
            let implied = self.declared_bounds(id, ty, header.subject());
            declaration.predicates.retain(|predicate| !implied.contains(predicate));
        }
        declaration.body = Some(associated_types(&entry.associated));
        self.impls.push(ListedImpl {
            declaration,
            standing: Certainty::unless_hidden(entry.hidden),
            is_auto,
            cfg: entry.cfg.as_deref().or(ty.cfg.as_deref()),
            span: ty.span.as_ref(),
        });
    }

    /// The bounds that a type itself puts on these arguments. A written impl repeats them, and the compiler's need not.
    fn declared_bounds(&self, id: &Id, ty: &Item, used: &Term) -> Vec<Term> {
        let (Some(generics), Some(declaration)) = (&ty.generics, self.definitions.get(id)) else {
            return Vec::new();
        };
        let mut texts = generics.predicates.clone();
        for param in &generics.params {
            texts.extend(param.bounds.iter().map(|bound| format!("{}: {bound}", param.name)));
        }
        let mut bounds = conditions(&texts, &self.definitions.generic_use(id));
        let bindings = Definitions::bindings(&declaration, used, None);
        for bound in &mut bounds {
            bound.substitute(&bindings);
        }
        bounds
    }

    /// A blanket impl of one of the API's traits was found among that trait's implementors already.
    fn add_blanket(&mut self, id: &Id) {
        if let Some(item) = self.model.get(id)
            && let Some(declaration) = self.parse_once(&item.signature)
        {
            self.impls.push(ListedImpl {
                declaration,
                standing: Certainty::Incidental,
                is_auto: false,
                cfg: None,
                span: None,
            });
        }
    }

    fn parse_once(&mut self, header: &'m [Token]) -> Option<Header> {
        let key = header.iter().map(|token| (token.text.as_str(), token.target.as_ref()));
        if !self.seen_headers.insert(key.collect()) {
            return None;
        }
        let declaration = Header::of_impl(header);
        declaration.owner.as_ref()?.bound()?;
        Some(declaration)
    }
}

fn associated_types(associated: &[AssociatedItem]) -> Term {
    let mut constraints = Vec::new();
    for item in associated {
        let declaration = Header::of_tokens(ItemKind::AssociatedType, &item.signature);
        if declaration.keywords == "type"
            && let Some(value) = &declaration.body
        {
            let mut parts: Vec<Term> = declaration.params.iter().map(|param| param.variable.clone()).collect();
            parts.push(value.clone());
            constraints.push(Term::new(Head::Constraint(item.name.clone()), parts));
        }
    }
    constraints.sort();
    Term::new(Head::Tuple, constraints)
}

impl ListedImpl<'_> {
    pub fn header(&self) -> impl Iterator<Item = &Id> {
        self.declaration.owner.iter().flat_map(Term::items)
    }

    pub fn self_type(&self) -> Option<&Id> {
        self.declaration.owner.as_ref()?.subject().item()
    }

    pub fn trait_<'m>(&self, model: &'m Model) -> Option<&'m Item> {
        model.get(self.declaration.owner.as_ref()?.bound()?.item()?)
    }

    pub fn is_deref(&self, model: &Model) -> bool {
        self.trait_(model)
            .is_some_and(|item| is_std(item) && matches!(item.name.as_str(), "Deref" | "DerefMut"))
    }

    /// Such as `demo::Stack<T>: IntoIterator`.
    pub fn subject(&self, printer: Printer<'_>) -> String {
        let Some(mut header) = self.declaration.owner.clone() else {
            return String::new();
        };
        header.substitute(&Bindings::from_iter([(SELF.to_owned(), header.subject().clone())]));
        printer.term(&header)
    }

    /// Such as `demo::Stack<T>: IntoIterator<Item = T> where T: Ord`.
    pub fn text(&self, printer: Printer<'_>) -> String {
        let Some(mut header) = self.declaration.owner.clone() else {
            return String::new();
        };
        if let (Some(trait_), Some(associated)) = (header.parts.last_mut(), &self.declaration.body) {
            trait_.parts.extend(associated.parts.iter().cloned());
        }
        header.substitute(&Bindings::from_iter([(SELF.to_owned(), header.subject().clone())]));
        printer.term(&header) + &printer.where_clause(&self.declaration.predicates)
    }
}

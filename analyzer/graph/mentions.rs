//! The one walk over items: which types and traits a declaration names, and in which position.

use apigraph_schema::{ItemKind, Via};

use super::id::ItemId;
use super::item::{Def, Impl, Item};
use super::ty::{ParamKind, Ty};
use super::walk::{Part, Walk};

impl Item {
    /// Calls `visit` with each type and trait that the item's own declaration names. Its members are not entered.
    pub fn each_mention(&self, visit: &mut dyn FnMut(ItemId, Via)) {
        self.walk_declaration(&mut |part, via| {
            if let Part::Type(Ty::Named(path)) | Part::Trait(path) = part {
                visit(path.item, via);
            }
            true
        });
    }

    /// Walks every type in the item's own declaration, as [`Walk::walk`] does one.
    pub fn walk_declaration<'a>(&'a self, visit: &mut dyn FnMut(Part<'a>, Via) -> bool) {
        match &self.def {
            Def::Field(ty) => walk_all([ty], Via::Field, visit),
            Def::Alias(ty) => walk_all([ty], Via::Alias, visit),
            Def::Value { ty, .. } => walk_all([&**ty], Via::Value, visit),
            Def::Function { signature, .. } => {
                walk_all(&signature.output, Via::Return, visit);
                walk_all(signature.input_types(), Via::Parameter, visit);
            }
            Def::Trait { supertraits, .. } => walk_all(supertraits, Via::Supertrait, visit),
            Def::AssociatedType { bounds, ty } => {
                walk_all(ty.as_deref(), Via::AssociatedType, visit);
                walk_all(bounds, Via::Bound, visit);
            }
            Def::Impl(block) => {
                walk_all([&block.self_ty], Via::Impl, visit);
                if let Some(path) = &block.trait_
                    && visit(Part::Trait(path), Via::Impl)
                {
                    walk_all([path], Via::Impl, visit);
                }
            }
            _ => {}
        }
        for param in &self.generics.params {
            // The bounds of an `impl Trait` argument were met in the signature already.
            if param.kind != ParamKind::Anonymous {
                walk_all(&param.bounds, Via::Bound, visit);
                walk_all(&param.default, Via::Default, visit);
            }
        }
        for predicate in &self.generics.predicates {
            let states_supertraits = self.kind == ItemKind::Trait && predicate.subject.is_self_param();
            let via = if states_supertraits {
                Via::Supertrait
            } else {
                Via::Bound
            };
            walk_all([&predicate.subject], Via::Bound, visit);
            walk_all(&predicate.bounds, via, visit);
        }
    }
}

fn walk_all<'a, W: Walk + 'a>(
    parts: impl IntoIterator<Item = &'a W>,
    via: Via,
    visit: &mut dyn FnMut(Part<'a>, Via) -> bool,
) {
    for part in parts {
        part.walk(&mut |inner| visit(inner, via));
    }
}

impl Impl {
    /// Every type and trait in `Trait<Args> for Type`, those in `Type` first.
    pub fn header_items(&self) -> Vec<ItemId> {
        let mut items = Vec::new();
        self.self_ty.each_item(&mut |item| items.push(item));
        if let Some(path) = &self.trait_ {
            items.push(path.item);
            path.each_item(&mut |item| items.push(item));
        }
        items
    }

    /// The type and the trait without their arguments. rustc counts an impl as reachable once these are.
    pub fn outermost_items(&self) -> Vec<ItemId> {
        let mut items = Vec::new();
        self.self_ty.walk(&mut |part| match part {
            Part::Type(Ty::Named(path)) | Part::Trait(path) => {
                items.push(path.item);
                false
            }
            Part::Type(ty) => !matches!(ty, Ty::Projection(_)),
        });
        if let Some(path) = &self.trait_ {
            items.push(path.item);
        }
        items
    }
}

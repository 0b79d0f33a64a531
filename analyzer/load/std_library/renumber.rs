//! Gives an item the ids of another numbering, for when it is copied out of its graph.

use crate::graph::{Bound, Def, Item, ItemId, ParamKind, Path, Ty, Walk};

/// Replaces each id of an item by what this function gives for it.
pub struct Renumber<F>(pub F);

impl<F: FnMut(ItemId) -> ItemId> Renumber<F> {
    /// Changes every id: those of the types that it mentions, and those of its parent, members and impls.
    pub fn item(&mut self, item: &mut Item) {
        self.mentions(item);
        self.ids(&mut item.parent);
        self.ids(&mut item.members);
        match &mut item.def {
            Def::Use { target, .. } => self.ids(target),
            Def::Type { impls, .. } => self.ids(impls),
            _ => {}
        }
    }

    /// Changes the ids of the types and traits that the item's declaration mentions.
    pub fn mentions(&mut self, item: &mut Item) {
        for param in &mut item.generics.params {
            if let ParamKind::Const(ty) = &mut param.kind {
                self.ty(ty);
            }
            self.bounds(&mut param.bounds);
            self.types(&mut param.default);
        }
        for predicate in &mut item.generics.predicates {
            self.ty(&mut predicate.subject);
            self.bounds(&mut predicate.bounds);
        }
        match &mut item.def {
            Def::Field(ty) | Def::Alias(ty) => self.ty(ty),
            Def::Value { ty, .. } => self.ty(ty),
            Def::Function { signature, .. } => {
                self.types(signature.inputs.iter_mut().map(|(_, input)| input));
                self.types(&mut signature.output);
            }
            Def::Trait { supertraits, .. } => self.bounds(supertraits),
            Def::Impl(block) => {
                self.ty(&mut block.self_ty);
                if let Some(trait_) = &mut block.trait_ {
                    self.path(trait_);
                }
            }
            Def::AssociatedType { bounds, ty } => {
                self.bounds(bounds);
                self.types(ty.as_deref_mut());
            }
            _ => {}
        }
    }

    fn ids<'a>(&mut self, ids: impl IntoIterator<Item = &'a mut ItemId>) {
        for id in ids {
            *id = (self.0)(*id);
        }
    }

    fn types<'a>(&mut self, types: impl IntoIterator<Item = &'a mut Ty>) {
        for ty in types {
            self.ty(ty);
        }
    }

    fn ty(&mut self, ty: &mut Ty) {
        match ty {
            Ty::Named(path) => self.path(path),
            Ty::Dyn(bounds) | Ty::Impl(bounds) => self.bounds(bounds),
            Ty::Projection(projection) => {
                if let Some(trait_) = &mut projection.trait_ {
                    self.path(trait_);
                }
                self.types(&mut projection.args);
                self.ty(&mut projection.subject);
            }
            _ => ty.each_child_mut(&mut |child| self.ty(child)),
        }
    }

    fn path(&mut self, path: &mut Path) {
        path.item = (self.0)(path.item);
        self.types(&mut path.args);
        for constraint in &mut path.constraints {
            self.types(&mut constraint.args);
            self.bounds(&mut constraint.bounds);
        }
    }

    fn bounds(&mut self, bounds: &mut [Bound]) {
        for bound in bounds {
            match bound {
                Bound::Trait { path, .. } => self.path(path),
                Bound::Equals(value) => self.ty(value),
                Bound::Outlives(_) | Bound::Captures(_) => {}
            }
        }
    }
}

//! Types and bounds as the tokens of a signature.

use apigraph_schema::{Id, ItemKind, Token, TokenKind, text_of};

use crate::graph::{Bound, Constraint, Graph, ItemId, Name, Path, Projection, Signature, Ty};
use crate::passes::names::raw_if_keyword;

/// Few signatures have more, so the list seldom has to grow.
const USUAL_TOKEN_COUNT: usize = 20;

/// How an item that a type names is spelled.
pub enum Naming<'a> {
    /// By its name.
    Plain,
    /// By its name, in a token of its own with the id that this gives.
    Linked(&'a mut dyn FnMut(ItemId) -> Option<Id>),
    /// By whatever this gives.
    Custom(&'a dyn Fn(ItemId) -> String),
}

pub struct Speller<'a> {
    pub(super) graph: &'a Graph,
    naming: Naming<'a>,
    pub(super) tokens: Vec<Token>,
    /// With linked naming: the position of each token that names an item, and that item.
    pub(super) named: Vec<(usize, ItemId)>,
    /// The item whose declaration was written, if one was.
    pub(super) declared: Option<ItemId>,
}

/// What `write` spells, with each item under the name of its definition, as rustc prints it.
pub(super) fn spelled(graph: &Graph, write: impl FnOnce(&mut Speller<'_>)) -> String {
    text_of(&Speller::tokens(graph, Naming::Plain, write))
}

impl<'a> Speller<'a> {
    pub(super) fn new(graph: &'a Graph, naming: Naming<'a>) -> Speller<'a> {
        Speller {
            graph,
            naming,
            tokens: Vec::with_capacity(USUAL_TOKEN_COUNT),
            named: Vec::new(),
            declared: None,
        }
    }

    pub(super) fn tokens(graph: &'a Graph, naming: Naming<'a>, write: impl FnOnce(&mut Speller<'a>)) -> Vec<Token> {
        let mut speller = Speller::new(graph, naming);
        write(&mut speller);
        speller.tokens
    }

    /// Punctuation and spaces.
    pub fn plain(&mut self, text: &str) {
        let keeps_words_apart = matches!(self.naming, Naming::Linked(_));
        if let Some(last) = self.tokens.last_mut()
            && (last.kind.is_none() || !keeps_words_apart)
        {
            last.text.push_str(text);
        } else if !text.is_empty() {
            self.tokens.push(build!(Token { text: text.to_owned() }));
        }
    }

    pub fn word(&mut self, kind: TokenKind, text: &str) {
        self.linked(kind, text, None);
    }

    /// Keywords with the space after them.
    pub fn keyword(&mut self, text: &str) {
        match self.tokens.last_mut() {
            Some(last) if last.kind == Some(TokenKind::Keyword) => last.text.push_str(text),
            _ => self.word(TokenKind::Keyword, text),
        }
    }

    fn linked(&mut self, kind: TokenKind, text: &str, item: Option<ItemId>) {
        match (&mut self.naming, item) {
            (Naming::Linked(id_of), _) => {
                if let Some(item) = item
                    && kind != TokenKind::Primitive
                {
                    self.named.push((self.tokens.len(), item));
                }
                self.tokens.push(build!(Token {
                    text: text.to_owned(),
                    kind: Some(kind),
                    target: item.and_then(id_of)
                }));
            }
            (Naming::Custom(name_of), Some(item)) if kind != TokenKind::Primitive => {
                let name = name_of(item);
                self.plain(&name);
            }
            _ => self.plain(text),
        }
    }

    pub fn list<T>(
        &mut self,
        parts: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (position, part) in parts.into_iter().enumerate() {
            if position > 0 {
                self.plain(separator);
            }
            write(self, part);
        }
    }

    pub fn ty(&mut self, ty: &Ty) {
        match ty {
            Ty::Named(path) => self.path(path),
            Ty::Param(name) => self.word(TokenKind::Generic, name),
            Ty::Const(text) if text.starts_with(char::is_uppercase) && !text.contains([' ', ':']) => {
                self.word(TokenKind::Generic, text)
            }
            Ty::Const(text) => self.word(TokenKind::Literal, text),
            Ty::Lifetime(name) => self.word(TokenKind::Lifetime, name),
            Ty::Primitive(primitive) => {
                let name = if primitive.name() == "never" {
                    "!"
                } else {
                    primitive.name()
                };
                self.linked(TokenKind::Primitive, name, Some(primitive.item()));
            }
            Ty::Tuple(parts) => {
                self.plain("(");
                self.list(parts, ", ", Self::ty);
                self.plain(if parts.len() == 1 { ",)" } else { ")" });
            }
            Ty::Slice(element) => {
                self.plain("[");
                self.ty(element);
                self.plain("]");
            }
            Ty::Array(element, length) => {
                self.plain("[");
                self.ty(element);
                self.plain("; ");
                self.ty(length);
                self.plain("]");
            }
            Ty::Ref { lifetime, mutable, to } => {
                self.reference(lifetime.as_deref(), *mutable);
                self.operand(to);
            }
            Ty::Pointer { mutable, to } => {
                self.plain("*");
                self.keyword(if *mutable { "mut " } else { "const " });
                self.operand(to);
            }
            Ty::Dyn(bounds) => {
                self.keyword("dyn ");
                self.bounds(bounds);
            }
            Ty::Impl(bounds) => {
                self.keyword("impl ");
                self.bounds(bounds);
            }
            Ty::Fn(signature) => {
                self.binder(&signature.binder);
                self.qualifiers(signature);
                self.keyword("fn");
                self.pointer_parameters(signature);
            }
            Ty::Projection(projection) => self.projection(projection),
            Ty::Unknown | Ty::Var(_) => self.plain("_"),
        }
    }

    fn reference(&mut self, lifetime: Option<&str>, mutable: bool) {
        self.plain("&");
        if let Some(lifetime) = lifetime
            && lifetime != "'_"
        {
            self.word(TokenKind::Lifetime, lifetime);
            self.plain(" ");
        }
        if mutable {
            self.keyword("mut ");
        }
    }

    /// After `&`, a `+` needs parentheses.
    fn operand(&mut self, ty: &Ty) {
        let is_sum = matches!(ty, Ty::Dyn(bounds) | Ty::Impl(bounds) if bounds.len() > 1);
        if is_sum {
            self.plain("(");
            self.ty(ty);
            self.plain(")");
        } else {
            self.ty(ty);
        }
    }

    fn projection(&mut self, projection: &Projection) {
        let is_short = projection.shorthand && matches!(projection.subject, Ty::Param(_) | Ty::Projection(_));
        match &projection.trait_ {
            Some(path) if !is_short => {
                self.plain("<");
                self.ty(&projection.subject);
                self.plain(" ");
                self.keyword("as ");
                self.path(path);
                self.plain(">");
            }
            _ => self.ty(&projection.subject),
        }
        self.plain("::");
        self.word(TokenKind::Type, &projection.name);
        self.arguments(&projection.args, &[]);
    }

    pub fn path(&mut self, path: &Path) {
        let item = &self.graph[path.item];
        let kind = if matches!(item.kind, ItemKind::Trait | ItemKind::TraitAlias) {
            TokenKind::Trait
        } else {
            TokenKind::Type
        };
        self.linked(kind, &item.name, Some(path.item));
        match (path.parenthesized, path.args.first()) {
            (true, Some(Ty::Tuple(inputs))) => {
                self.plain("(");
                self.list(inputs, ", ", Self::ty);
                self.plain(")");
                self.output(path.constraints.first().and_then(Constraint::value));
            }
            _ => self.arguments(&path.args, &path.constraints),
        }
    }

    fn arguments(&mut self, args: &[Ty], constraints: &[Constraint]) {
        if args.is_empty() && constraints.is_empty() {
            return;
        }
        self.plain("<");
        self.list(args, ", ", Self::ty);
        if !args.is_empty() && !constraints.is_empty() {
            self.plain(", ");
        }
        self.list(constraints, ", ", |speller, constraint| {
            speller.word(TokenKind::Type, &constraint.name);
            speller.arguments(&constraint.args, &[]);
            speller.bounded(&constraint.bounds);
        });
        self.plain(">");
    }

    /// `: Bound + Bound`, ` = Type`, or nothing.
    pub fn bounded(&mut self, bounds: &[Bound]) {
        match bounds.first() {
            Some(Bound::Equals(_)) => self.plain(" = "),
            Some(_) => self.plain(": "),
            None => {}
        }
        self.bounds(bounds);
    }

    pub fn bounds(&mut self, bounds: &[Bound]) {
        self.list(bounds, " + ", |speller, bound| match bound {
            Bound::Trait { path, binder, maybe } => {
                speller.binder(binder);
                if *maybe {
                    speller.plain("?");
                }
                speller.path(path);
            }
            Bound::Outlives(lifetime) => speller.word(TokenKind::Lifetime, lifetime),
            Bound::Equals(ty) => speller.ty(ty),
            Bound::Captures(names) => {
                speller.keyword("use");
                speller.plain(&format!("<{}>", names.join(", ")));
            }
        });
    }

    /// `for<'a> `, or nothing.
    pub(super) fn binder(&mut self, lifetimes: &[Name]) {
        if !lifetimes.is_empty() {
            self.keyword("for");
            self.plain("<");
            self.list(lifetimes, ", ", |speller, lifetime| {
                speller.word(TokenKind::Lifetime, lifetime)
            });
            self.plain("> ");
        }
    }

    pub fn qualifiers(&mut self, signature: &Signature) {
        if signature.is_const {
            self.keyword("const ");
        }
        if signature.is_async {
            self.keyword("async ");
        }
        if signature.is_unsafe {
            self.keyword("unsafe ");
        }
        if let Some(abi) = &signature.abi {
            self.keyword("extern ");
            self.word(TokenKind::Literal, &format!("\"{abi}\""));
            self.plain(" ");
        }
    }

    /// A function's parentheses and return type.
    pub(super) fn parameters(&mut self, signature: &Signature) {
        self.plain("(");
        self.list(&signature.inputs, ", ", |speller, (name, ty)| {
            speller.parameter(name, ty)
        });
        self.end_parameters(signature);
    }

    /// The same for a function pointer, whose parameters need no names.
    fn pointer_parameters(&mut self, signature: &Signature) {
        self.plain("(");
        self.list(&signature.inputs, ", ", |speller, (name, ty)| match name.as_str() {
            "" | "_" => speller.ty(ty),
            _ => speller.parameter(name, ty),
        });
        self.end_parameters(signature);
    }

    fn parameter(&mut self, name: &str, ty: &Ty) {
        match ty {
            _ if name == "self" && ty.is_self_param() => self.keyword("self"),
            Ty::Ref { lifetime, mutable, to } if name == "self" && to.is_self_param() => {
                self.reference(lifetime.as_deref(), *mutable);
                self.keyword("self");
            }
            _ => {
                let name = if name.is_empty() { "_" } else { name };
                self.word(TokenKind::Parameter, &raw_if_keyword(name));
                self.plain(": ");
                self.ty(ty);
            }
        }
    }

    fn end_parameters(&mut self, signature: &Signature) {
        self.plain(if signature.is_variadic { ", ...)" } else { ")" });
        self.output(signature.output.as_ref());
    }

    fn output(&mut self, ty: Option<&Ty>) {
        match ty {
            None => {}
            Some(Ty::Tuple(parts)) if parts.is_empty() => {}
            Some(ty) => {
                self.plain(" -> ");
                self.ty(ty);
            }
        }
    }
}

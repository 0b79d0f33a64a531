//! Reads rustdoc's types, bounds and generics as the graph's.

use rustdoc_types as rd;

use super::reader::ItemReader;
use crate::graph::{
    Bound, Constraint, Generics, ItemId, Name, Param, ParamKind, Path, Predicate, Primitive, Projection, Signature, Ty,
};

impl ItemReader<'_> {
    pub fn ty(&mut self) -> Option<Ty> {
        if self.skips("\"infer\"") {
            return Some(Ty::Unknown);
        }
        let ty = match self.variant()? {
            "resolved_path" => Ty::Named(self.path()?),
            "generic" => Ty::Param(self.name()?),
            "primitive" => Primitive::named(&self.string()?).map_or(Ty::Unknown, Ty::Primitive),
            "borrowed_ref" => self.reference()?,
            "raw_pointer" => self.pointer()?,
            "tuple" => Ty::Tuple(self.list(Self::ty)?),
            "slice" => Ty::Slice(Box::new(self.ty()?)),
            "array" => self.array()?,
            "qualified_path" => Ty::Projection(Box::new(self.projection()?)),
            "dyn_trait" => Ty::Dyn(self.trait_object()?),
            "impl_trait" => Ty::Impl(self.bounds()?),
            "function_pointer" => Ty::Fn(Box::new(self.function_pointer()?)),
            "pat" => self.type_under_pattern()?,
            _ => return None,
        };
        self.end(ty)
    }

    fn reference(&mut self) -> Option<Ty> {
        let lifetime = self.first("lifetime")?.or_null(Self::name)?;
        let mutable = self.then("is_mutable")?.flag()?;
        let to = Box::new(self.then("type")?.ty()?);
        self.end(Ty::Ref { lifetime, mutable, to })
    }

    fn pointer(&mut self) -> Option<Ty> {
        let mutable = self.first("is_mutable")?.flag()?;
        let to = Box::new(self.then("type")?.ty()?);
        self.end(Ty::Pointer { mutable, to })
    }

    fn array(&mut self) -> Option<Ty> {
        let element = self.first("type")?.ty()?;
        let length = Ty::Const(self.then("len")?.name()?);
        self.end(Ty::Array(Box::new(element), Box::new(length)))
    }

    fn projection(&mut self) -> Option<Projection> {
        let name = self.first("name")?.name()?;
        let args = self.then("args")?.bare_arguments()?;
        let subject = self.then("self_type")?.ty()?;
        self.then("trait")?;
        // In `T::Name`, rustdoc gives the trait without a path.
        let has_no_path = self.rest.starts_with(r#"{"path":"","#);
        let trait_ = self.or_null(Self::path)?;
        self.end(Projection {
            subject,
            shorthand: has_no_path || trait_.is_none(),
            trait_,
            name,
            args,
        })
    }

    fn trait_object(&mut self) -> Option<Vec<Bound>> {
        let mut bounds = self.first("traits")?.list(|reader| {
            let path = reader.first("trait")?.path()?;
            let binder = reader.then("generic_params")?.binder()?;
            let maybe = false;
            reader.end(Bound::Trait { path, binder, maybe })
        })?;
        bounds.extend(self.then("lifetime")?.or_null(Self::outlives)?);
        self.end(bounds)
    }

    fn function_pointer(&mut self) -> Option<Signature> {
        let mut signature = self.first("sig")?.signature()?;
        signature.binder = self.then("generic_params")?.binder()?;
        self.then("header")?.header(&mut signature)?;
        self.end(signature)
    }

    fn type_under_pattern(&mut self) -> Option<Ty> {
        let ty = self.first("type")?.ty()?;
        self.then("__pat_unstable_do_not_use")?.ignore()?;
        self.end(ty)
    }

    pub fn path(&mut self) -> Option<Path> {
        let spelling = self.first("path")?.string()?;
        let id = rd::Id(self.then("id")?.number()?);
        let item = self.numbering.get_or_add(id, &spelling, self.item);
        let path = self.then("args")?.arguments_of(item)?;
        self.end(path)
    }

    /// The arguments of an associated type, which has no id to make a path with.
    fn bare_arguments(&mut self) -> Option<Vec<Ty>> {
        Some(self.arguments_of(self.item)?.args)
    }

    fn arguments_of(&mut self, item: ItemId) -> Option<Path> {
        let mut path = Path::new(item, Vec::new());
        if self.skips("null") || self.skips("\"return_type_notation\"") {
            return Some(path);
        }
        match self.variant()? {
            "angle_bracketed" => {
                path.args = self.first("args")?.list(Self::argument)?;
                path.constraints = self.then("constraints")?.list(Self::constraint)?;
            }
            "parenthesized" => {
                path.parenthesized = true;
                path.args = vec![Ty::Tuple(self.first("inputs")?.list(Self::ty)?)];
                let output = self.then("output")?.or_null(Self::ty)?;
                path.constraints = vec![Constraint {
                    name: "Output".into(),
                    args: Vec::new(),
                    bounds: vec![Bound::Equals(output.unwrap_or(Ty::UNIT))],
                }];
            }
            _ => return None,
        }
        self.expect("}")?.end(path)
    }

    /// Also reads the value in `Item = u8`, where a constant has another key.
    fn argument(&mut self) -> Option<Ty> {
        if self.skips("\"infer\"") {
            return Some(Ty::Unknown);
        }
        let argument = match self.variant()? {
            "type" => self.ty()?,
            "lifetime" => Ty::Lifetime(self.name()?),
            "const" | "constant" => Ty::Const(self.by_serde::<rd::Constant>()?.expr.into()),
            _ => return None,
        };
        self.end(argument)
    }

    fn constraint(&mut self) -> Option<Constraint> {
        let name = self.first("name")?.name()?;
        let args = self.then("args")?.bare_arguments()?;
        let bounds = match self.then("binding")?.variant()? {
            "equality" => vec![Bound::Equals(self.argument()?)],
            "constraint" => self.bounds()?,
            _ => return None,
        };
        self.expect("}")?.end(Constraint { name, args, bounds })
    }

    pub fn bounds(&mut self) -> Option<Vec<Bound>> {
        self.list(Self::bound)
    }

    fn bound(&mut self) -> Option<Bound> {
        let bound = match self.variant()? {
            "trait_bound" => self.trait_bound()?,
            "outlives" => self.outlives()?,
            "use" => Bound::Captures(self.list(Self::captured)?),
            _ => return None,
        };
        self.end(bound)
    }

    fn trait_bound(&mut self) -> Option<Bound> {
        let path = self.first("trait")?.path()?;
        let binder = self.then("generic_params")?.binder()?;
        let maybe = match &*self.then("modifier")?.string()? {
            "maybe" => true,
            "none" | "maybe_const" => false,
            _ => return None,
        };
        self.end(Bound::Trait { path, binder, maybe })
    }

    fn outlives(&mut self) -> Option<Bound> {
        Some(Bound::Outlives(self.name()?))
    }

    fn captured(&mut self) -> Option<Name> {
        let (rd::PreciseCapturingArg::Lifetime(name) | rd::PreciseCapturingArg::Param(name)) = self.by_serde()?;
        Some(name.into())
    }

    /// The lifetimes of a `for<…>`.
    fn binder(&mut self) -> Option<Vec<Name>> {
        self.list(|reader| Some(reader.by_serde::<rd::GenericParamDef>()?.name.into()))
    }

    /// The parameters and the return type. The rest is in the header, which comes later.
    pub fn signature(&mut self) -> Option<Signature> {
        let inputs = self.first("inputs")?.list(|reader| {
            let input = (reader.expect("[")?.name()?, reader.expect(",")?.ty()?);
            reader.expect("]")?;
            Some(input)
        })?;
        let output = self.then("output")?.or_null(Self::ty)?;
        let is_variadic = self.then("is_c_variadic")?.flag()?;
        self.end(Signature {
            inputs,
            output,
            is_variadic,
            ..Signature::default()
        })
    }

    pub fn header(&mut self, signature: &mut Signature) -> Option<()> {
        signature.is_const = self.first("is_const")?.flag()?;
        signature.is_unsafe = self.then("is_unsafe")?.flag()?;
        signature.is_async = self.then("is_async")?.flag()?;
        if !self.then("abi")?.skips("\"Rust\"") {
            signature.abi = abi(self.by_serde()?);
        }
        self.end(())
    }

    pub fn generics(&mut self) -> Option<Generics> {
        let params = self.first("params")?.list(Self::param)?.into();
        let predicates = self.then("where_predicates")?.list(Self::predicate)?.into();
        self.end(Generics { params, predicates })
    }

    fn param(&mut self) -> Option<Param> {
        let mut param = Param {
            name: self.first("name")?.name()?,
            kind: ParamKind::Lifetime,
            bounds: Vec::new(),
            default: None,
        };
        match self.then("kind")?.variant()? {
            "lifetime" => param.bounds = self.first("outlives")?.list(Self::outlives)?,
            "type" => {
                param.bounds = self.first("bounds")?.bounds()?;
                param.default = self.then("default")?.or_null(Self::ty)?;
                let is_synthetic = self.then("is_synthetic")?.flag()?;
                param.kind = if is_synthetic {
                    ParamKind::Anonymous
                } else {
                    ParamKind::Type
                };
            }
            "const" => {
                param.kind = ParamKind::Const(self.first("type")?.ty()?);
                param.default = self.then("default")?.or_null(Self::name)?.map(Ty::Const);
            }
            _ => return None,
        }
        self.expect("}}")?.end(param)
    }

    fn predicate(&mut self) -> Option<Predicate> {
        let predicate = match self.variant()? {
            "bound_predicate" => Predicate {
                subject: self.first("type")?.ty()?,
                bounds: self.then("bounds")?.bounds()?,
                binder: self.then("generic_params")?.binder()?,
            },
            "lifetime_predicate" => Predicate {
                subject: Ty::Lifetime(self.first("lifetime")?.name()?),
                bounds: self.then("outlives")?.list(Self::outlives)?,
                binder: Vec::new(),
            },
            "eq_predicate" => Predicate {
                subject: self.first("lhs")?.ty()?,
                bounds: vec![Bound::Equals(self.then("rhs")?.argument()?)],
                binder: Vec::new(),
            },
            _ => return None,
        };
        self.expect("}")?.end(predicate)
    }
}

/// The string after `extern`. None for Rust's own ABI.
fn abi(abi: rd::Abi) -> Option<Name> {
    let (name, unwind) = match abi {
        rd::Abi::Rust => return None,
        rd::Abi::Other(name) => return Some(name.trim_matches('"').into()),
        rd::Abi::C { unwind } => ("C", unwind),
        rd::Abi::Cdecl { unwind } => ("cdecl", unwind),
        rd::Abi::Stdcall { unwind } => ("stdcall", unwind),
        rd::Abi::Fastcall { unwind } => ("fastcall", unwind),
        rd::Abi::Aapcs { unwind } => ("aapcs", unwind),
        rd::Abi::Win64 { unwind } => ("win64", unwind),
        rd::Abi::SysV64 { unwind } => ("sysv64", unwind),
        rd::Abi::System { unwind } => ("system", unwind),
    };
    let suffix = if unwind { "-unwind" } else { "" };
    Some(format!("{name}{suffix}").into())
}

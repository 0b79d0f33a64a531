//! Struct literals for the schema's types, which are `#[non_exhaustive]`.

/// `build!(Token { text, kind: Some(kind) })` leaves the other fields at their defaults.
macro_rules! build {
    ($type:ident { $($field:ident $(: $value:expr)?),* $(,)? }) => {{
        let mut built = apigraph_schema::$type::default();
        $(built.$field = build!(@value $field $($value)?);)*
        built
    }};
    (@value $field:ident) => { $field };
    (@value $field:ident $value:expr) => { $value };
}

//! The reader must take whatever `rustdoc_types` can write, and real files as they stand.

use rustc_hash::FxHashMap;
use rustdoc_types as rd;
use serde_json::{Value, json};

use super::document::Document;
use super::items::FileNames;
use super::numbering::{Crates, Numbering};
use super::reader::ItemReader;
use crate::graph::{Bound, CrateId, Def, Graph, Item, ItemId, Primitive, Ty};

fn recorded(format: u32) -> String {
    let path = format!("{}/tests/data/formats/{format}.json.gz", env!("CARGO_MANIFEST_DIR"));
    crate::load::text::read(path.as_ref()).unwrap()
}

/// Calls `test` with a function that reads the text of an item of this document.
fn with_reader(document: &Document<'_>, test: impl FnOnce(&dyn Fn(&str) -> Option<Item>)) {
    let mut graph = Graph::new(None);
    let external: FxHashMap<u32, CrateId> = document.external_crates.keys().map(|&id| (id, CrateId::CORE)).collect();
    let crates = Crates {
        own: graph.crate_by_key("own", "own"),
        external: &external,
    };
    let numbering = &Numbering::reserve(&mut graph, document, crates);
    let item = ItemId(0);
    test(&|rest| ItemReader { rest, numbering, item }.whole_item(crates, &mut FileNames::default()));
}

#[test]
fn real_items_are_read_as_they_stand_and_as_after_serde() {
    for format in [55, 56, 57] {
        let text = recorded(format);
        let document = Document::parse(&text, String::new()).unwrap();
        assert!(document.index.len() > 100);
        with_reader(&document, |read| {
            for raw in &document.index {
                let rewritten = serde_json::to_string(&serde_json::from_str::<rd::Item>(raw.json).unwrap()).unwrap();
                let direct = read(raw.json).expect(raw.json);
                assert_eq!(format!("{direct:?}"), format!("{:?}", read(&rewritten).unwrap()));
            }
        });
    }
}

/// The item with this `inner`, which `rustdoc_types` must accept.
fn item_with(inner: Value) -> Item {
    let item =
        json!({"id": 0, "crate_id": 0, "name": "r#x", "visibility": "crate", "links": {}, "attrs": [], "inner": inner});
    let text = serde_json::to_string(&serde_json::from_value::<rd::Item>(item).unwrap()).unwrap();
    let file = recorded(57);
    let mut found = None;
    with_reader(&Document::parse(&file, String::new()).unwrap(), |read| {
        found = read(&text)
    });
    found.expect(&text)
}

fn field_of(ty: Value) -> Ty {
    match item_with(json!({ "struct_field": ty })).def {
        Def::Field(ty) => ty,
        other => panic!("{other:?}"),
    }
}

#[test]
fn shapes_that_stable_rust_cannot_write_are_read() {
    let byte = json!({"primitive": "u8"});
    let u8_type = Ty::Primitive(Primitive::named("u8").unwrap());
    let constant = json!({"expr": "1", "is_literal": true});
    let no_generics = json!({"params": [], "where_predicates": []});
    assert_eq!(field_of(json!("infer")), Ty::Unknown);
    let pattern = json!({"pat": {"type": byte, "__pat_unstable_do_not_use": "1.."}});
    assert_eq!(field_of(pattern), u8_type);

    let constraint =
        json!({"name": "N", "args": "return_type_notation", "binding": {"equality": {"constant": constant}}});
    let args = json!({"angle_bracketed": {"args": ["infer", {"const": constant}], "constraints": [constraint]}});
    let Ty::Named(path) = field_of(json!({"resolved_path": {"path": "P", "id": 0, "args": args}})) else {
        panic!("a path is a named type");
    };
    assert_eq!(path.args, [Ty::Unknown, Ty::Const("1".into())]);
    assert_eq!(path.constraints[0].value(), Some(&Ty::Const("1".into())));

    let bound =
        json!({"trait_bound": {"trait": {"path": "T", "id": 0}, "generic_params": [], "modifier": "maybe_const"}});
    let equality = json!({"eq_predicate": {"lhs": {"generic": "T"}, "rhs": {"type": byte}}});
    let alias = item_with(json!({"trait_alias": {
        "generics": {"params": [], "where_predicates": [equality]},
        "params": [bound],
    }}));
    assert_eq!(alias.generics.predicates[0].bounds, [Bound::Equals(u8_type)]);
    assert_eq!((alias.name.as_str(), alias.supertraits().count()), ("x", 1));

    let unstable = json!({"feature": "f"});
    for (inner, kind) in [
        (json!("extern_type"), "extern_type"),
        (json!({"primitive": {"name": "u8", "impls": [1]}}), "primitive"),
        (
            json!({"assoc_const": {"type": byte, "default_unstable": unstable}}),
            "constant",
        ),
        (
            json!({"assoc_type": {"generics": no_generics, "bounds": [], "default_unstable": unstable}}),
            "associated_type",
        ),
    ] {
        assert_eq!(item_with(inner).kind.as_str(), kind);
    }
}

#[test]
fn an_item_that_is_cut_anywhere_is_given_up() {
    let text = recorded(57);
    let document = Document::parse(&text, String::new()).unwrap();
    with_reader(&document, |read| {
        for raw in document.index.iter().step_by(7) {
            for (length, _) in raw.json.char_indices() {
                assert!(read(&raw.json[..length]).is_none(), "{}", &raw.json[..length]);
            }
        }
    });
}

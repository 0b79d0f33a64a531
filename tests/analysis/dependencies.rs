use std::process::Command;

use apigraph::schema::{GapKind, ItemKind, Model};

use crate::subject::{ALL_ITEMS, Lookup, Package, fixture, manifest, member, package};

#[test]
fn a_dependency_is_read_with_the_features_that_cargo_resolved() {
    let workspace = fixture("workspace");
    for (features, has_boost) in [("", false), ("fast", true), ("", false)] {
        let model = workspace.model(&["-p", "facade", "--features", features]);
        let promoted = model.promoted("Car", true);
        assert_eq!(
            ["start", "trim", "boost", "glow", "crank"].map(|name| promoted.contains(name)),
            [true, true, has_boost, false, false]
        );
        assert_eq!(model.gaps, []);
    }
}

#[test]
fn two_versions_of_one_crate_stay_apart() {
    let model = fixture("workspace").model(&["-p", "facade"]);
    assert_eq!(
        model.item("Oldtimer").methods[0].items[0].as_str(),
        "method:engine@0.1.0::Engine::crank"
    );
    let imports: Vec<_> = model
        .imports
        .iter()
        .map(|import| (import.name.as_str(), import.version.as_deref().unwrap()))
        .collect();
    assert_eq!(
        imports,
        [("legacy", "0.1.0"), ("marker_derive", "0.1.0"), ("motor", "0.2.0")]
    );
}

#[test]
fn a_facade_has_the_items_and_docs_of_what_it_reexports() {
    let model = fixture("workspace").model(&["-p", "facade"]);
    let (_, piston) = model.by_path("facade::Piston")[0];
    assert_eq!(
        (piston.url.as_deref(), model.names(&piston.members)),
        (Some("facade/struct.Piston.html"), vec!["0", "fit"])
    );
    assert_eq!(
        model.names(
            piston
                .docs
                .as_ref()
                .unwrap()
                .links
                .iter()
                .filter_map(|link| link.target.as_ref())
        ),
        ["Engine", "get"]
    );
    assert_eq!(
        model.by_path("facade::Marker")[0].1.docs.as_ref().unwrap().markdown,
        "Marks a type."
    );
    assert!(model.item("Diesel").sealed);
}

#[test]
fn a_workspace_gets_one_model_for_each_library() {
    let out = tempfile::tempdir().unwrap();
    fixture("workspace").stdout(&["model", "--workspace", "-o", out.path().to_str().unwrap()]);
    let read = |name: &str| Model::from_json(&std::fs::read_to_string(out.path().join(name)).unwrap()).unwrap();
    assert_eq!(std::fs::read_dir(out.path()).unwrap().count(), 3);
    assert!(read("engine.json").promoted("Engine", true).contains("trim") && read("engine.json").has("Engine::glow"));
    let macros = read("marker_derive.json");
    assert_eq!(
        ["Marker", "keep", "nothing"].map(|name| macros.item(name).kind),
        [ItemKind::DeriveMacro, ItemKind::AttributeMacro, ItemKind::Macro]
    );
    assert_eq!(macros.item("Marker").public_paths, ["marker_derive::Marker"]);
    assert_eq!(macros.item("keep").url.as_deref(), Some("marker_derive/attr.keep.html"));
}

#[test]
fn a_crate_is_not_needed_to_know_that_an_element_is_sized() {
    let wrapper = "pub struct List(Vec<part::Inner>); impl std::ops::Deref for List { type Target = Vec<part::Inner>; fn deref(&self) -> &Self::Target { &self.0 } }";
    let demo = with_part(wrapper);
    demo.write("part/src/lib.rs", "pub struct Inner;");
    assert!(!demo.model(&[]).promoted("List", false).contains("to_vec"));
    let alone = demo.model(&["--rustdoc-json", &demo.kept_json()]);
    assert!(alone.promoted("List", true).contains("len") && alone.promoted("List", false).contains("to_vec"));
}

#[test]
fn a_target_whose_crate_is_not_loaded_lends_nothing() {
    let demo = with_part(
        "pub struct Outer; impl std::ops::Deref for Outer { type Target = part::Inner; fn deref(&self) -> &part::Inner { &part::Inner } }",
    );
    demo.write("part/src/lib.rs", "pub struct Inner;");
    let compiled = Command::new("rustc")
        .args([
            "part/src/lib.rs",
            "--crate-name=part",
            "--crate-type=lib",
            "--emit=metadata",
        ])
        .current_dir(&demo.folder)
        .status();
    assert!(compiled.unwrap().success());
    demo.write("demo.json", demo.rustdoc_json("demo", &["--extern=part=libpart.rmeta"]));
    let model = demo.model(&["--rustdoc-json", "demo.json"]);
    assert_eq!(model.item("Outer").promoted_traits, []);
    assert!(
        model
            .gaps
            .iter()
            .any(|gap| gap.item == Some("struct:demo::Outer".into()))
    );
}

fn with_part(source: &str) -> Package {
    let demo = package(&[
        ("src/lib.rs", source),
        ("Cargo.toml", &manifest("[dependencies]\npart = { path = \"part\" }")),
    ]);
    demo.write(
        "part/Cargo.toml",
        "[package]\nname = \"part\"\nversion = \"0.1.0\"\nedition = \"2021\"",
    );
    demo
}

#[test]
fn a_change_to_a_dependency_reaches_the_next_run_and_extern_json_replaces_cargo() {
    let wrapper = "pub struct Outer; impl std::ops::Deref for Outer { type Target = part::Inner; fn deref(&self) -> &part::Inner { &part::Inner } }";
    let demo = with_part(wrapper);
    for method in ["first", "second"] {
        demo.write(
            "part/src/lib.rs",
            format!("pub struct Inner; impl Inner {{ pub fn {method}(&self) {{}} }}"),
        );
        assert_eq!(demo.model(&[]).promoted("Outer", true), [method].into());
    }

    let json = &demo.kept_json();
    let alone = demo.run(&["model", "--rustdoc-json", json]);
    let kinds: Vec<GapKind> = Model::from_json(str::from_utf8(&alone.stdout).unwrap())
        .unwrap()
        .gaps
        .iter()
        .map(|gap| gap.kind)
        .collect();
    assert_eq!(kinds, [GapKind::Dependency, GapKind::DerefTarget]);
    assert_eq!(String::from_utf8(alone.stderr).unwrap().matches("note: ").count(), 1);

    demo.write(
        "extern/part.json",
        package(&[("src/lib.rs", &demo.read("part/src/lib.rs"))]).rustdoc_json("part", &ALL_ITEMS),
    );
    assert_eq!(
        demo.model(&["--rustdoc-json", json, "--extern-json", "extern"])
            .promoted("Outer", true),
        ["second"].into()
    );
}

#[test]
fn check_documents_no_crate_that_only_the_model_needs() {
    let demo = package(&[
        ("Cargo.toml", &manifest("[dependencies]\ndep.path = \"dep\"")),
        ("dep/Cargo.toml", &member("dep", "")),
        // rustc takes this, and rustdoc does not.
        (
            "dep/src/lib.rs",
            "pub type Maybe<T> = Option<T>; #[cfg(doc)] compile_error!(\"no\");",
        ),
        (
            "src/lib.rs",
            "pub struct Pump; pub fn find() -> dep::Maybe<Pump> { None }",
        ),
    ]);
    let notices = String::from_utf8(demo.run(&["check"]).stderr).unwrap();
    assert!(!notices.contains("`dep`"), "{notices}");
    assert!(demo.findings(&["--warn", "unchecked"])[0].message.contains("`dep`"));
    assert_eq!(demo.model(&[]).gaps[0].kind, GapKind::Dependency);
}

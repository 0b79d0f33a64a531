//! The targets that are rustdoc's JSON: the splitter on the newest format, and the upgrade on the older ones.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use fastrand::Rng;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::mutate::Json;
use super::pipeline::Scratch;
use super::rounds;
use crate::load::json::Document;
use crate::load::text;

/// From how many excerpts of each recorded file the inputs are made.
const EXCERPTS_PER_FILE: u64 = 16;

/// How many of the root module's items an excerpt has, each with all that it holds.
const ITEMS_PER_EXCERPT: usize = 2;

#[test]
fn json_splitter() {
    run("JSON splitter", &[55, 56, 57]);
}

#[test]
fn json_upgrade() {
    run("JSON upgrade", &[37, 39, 43, 45, 53]);
}

fn run(target: &str, formats: &[u32]) {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
    let scratch = Scratch::new();
    scratch.write(
        "src/lib.rs",
        &text::read(&checkout.join("fixtures/formats/src/lib.rs")).unwrap(),
    );
    let mut excerpts = Vec::new();
    for format in formats {
        let whole = text::read(&checkout.join(format!("tests/data/formats/{format}.json.gz"))).unwrap();
        let recorded: Recorded<'_> = serde_json::from_str(&whole).unwrap();
        for seed in 0..EXCERPTS_PER_FILE {
            excerpts.push(Json::new(recorded.excerpt(&mut Rng::with_seed(seed))));
        }
    }
    rounds::run(target, 1, 60, &mut |rng| {
        let json = excerpts[rng.usize(..excerpts.len())].mutated(rng);
        if parsed_items(&json).is_none() {
            return 0;
        }
        usize::from(scratch.carry_on(&json).is_some())
    });
}

/// None if the file is refused. Whatever plain serde accepts, the splitter must read the same, or refuse it
/// because only some of its items start as rustdoc writes them.
fn parsed_items(json: &str) -> Option<Vec<rustdoc_types::Item>> {
    let items_of = |json: &str| Document::parse(json, String::new()).ok()?.parse_items().ok();
    let items = items_of(json);
    // The splitter looks for the index near the start of a file only.
    if let Some(by_serde) = items_of(&format!("{}{json}", " ".repeat(5000))) {
        let mixes_layouts = json.matches("\":{\"id\":").count() < json.matches("\"inner\"").count();
        assert!(items.as_ref() == Some(&by_serde) || (items.is_none() && mixes_layouts));
    }
    items
}

/// A real file, with its parts kept as text so that an excerpt has rustdoc's own layout.
#[derive(Deserialize)]
struct Recorded<'a> {
    root: u32,
    #[serde(borrow)]
    index: BTreeMap<u32, &'a RawValue>,
    paths: BTreeMap<u32, &'a RawValue>,
    external_crates: BTreeMap<u32, &'a RawValue>,
    format_version: u32,
}

impl Recorded<'_> {
    /// A small file that is sound, so that many inputs can be tried in a short time.
    fn excerpt(&self, rng: &mut Rng) -> String {
        let mut pending = self.held_by(self.root);
        rng.shuffle(&mut pending);
        pending.truncate(ITEMS_PER_EXCERPT);
        let mut items = BTreeSet::from([self.root]);
        while let Some(id) = pending.pop() {
            let Some(item) = self.index.get(&id) else { continue };
            // rustdoc's copies of std's impls are most of a file, so only a few of them are kept.
            let is_copy = item.get().contains("\"span\":null");
            if (!is_copy || rng.u8(..8) == 0) && items.insert(id) {
                pending.extend(self.held_by(id));
            }
        }
        let index = entries(&self.index, |id| items.contains(&id));
        let paths = entries(&self.paths, |id| index.contains(&format!("\"id\":{id},")));
        let crates = entries(&self.external_crates, |id| id <= 3);
        format!(
            r#"{{"root":{},"crate_version":null,"includes_private":true,"index":{index},"paths":{paths},"external_crates":{crates},"format_version":{}}}"#,
            self.root, self.format_version
        )
    }

    /// An item's members and impls.
    fn held_by(&self, id: u32) -> Vec<u32> {
        let mut held = Vec::new();
        for key in ["items", "impls", "variants", "fields", "tuple"] {
            for after_key in self.index[&id].get().split(&format!("\"{key}\":[")).skip(1) {
                let list = after_key.split(']').next().unwrap_or_default();
                held.extend(list.split(',').filter_map(|number| number.parse::<u32>().ok()));
            }
        }
        held
    }
}

/// The chosen entries as an object of JSON.
fn entries(all: &BTreeMap<u32, &RawValue>, is_chosen: impl Fn(u32) -> bool) -> String {
    let chosen: BTreeMap<_, _> = all.iter().filter(|&(&id, _)| is_chosen(id)).collect();
    serde_json::to_string(&chosen).unwrap()
}

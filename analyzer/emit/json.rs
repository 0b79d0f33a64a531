//! Writes a model as JSON, on all cores.

use std::io::{self, Write};

use apigraph_schema::Model;
use rayon::prelude::*;

/// Bounds the text that is held at a time.
const ITEMS_PER_ROUND: usize = 4096;
const ITEMS_PER_TASK: usize = 128;

/// Writes the same bytes as `serde_json::to_writer`, and a line feed.
pub fn write(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    const SLOT: &str = "\"items\":{";
    let frame = serde_json::to_string(&build!(Model {
        schema_version: model.schema_version,
        root: model.root.clone(),
        package: model.package.clone(),
        gaps: model.gaps.clone(),
        notes: model.notes.clone(),
        files: model.files.clone(),
        imports: model.imports.clone(),
    }))?;
    let (before, after) = frame.split_at(frame.find(SLOT).map_or(0, |at| at + SLOT.len()));
    out.write_all(before.as_bytes())?;
    let entries: Vec<_> = model.items.iter().enumerate().collect();
    for round in entries.chunks(ITEMS_PER_ROUND) {
        let texts = round.par_chunks(ITEMS_PER_TASK).map(|task| {
            let mut text = Vec::with_capacity(task.len() * 2048);
            for &(position, (id, item)) in task {
                text.extend((position > 0).then_some(b','));
                serde_json::to_writer(&mut text, id)?;
                text.push(b':');
                serde_json::to_writer(&mut text, item)?;
            }
            Ok(text)
        });
        texts.collect::<io::Result<Vec<_>>>()?.iter().try_for_each(|text| out.write_all(text))?;
    }
    writeln!(out, "{after}")
}

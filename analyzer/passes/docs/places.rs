//! Finds where in the source a piece of an item's docs was written. The JSON has the text alone, so its lines
//! are matched against the doc comments, `#[doc]` strings and included files that stand at the item.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::doc_lines::{Line, lines_of, offset_in};
use crate::graph::{Graph, ItemId, Name, Span};
use crate::load::source::{SourceFile, Sources, is_absolute};

/// How far ahead a line is looked for, past docs that `cfg_attr` left out.
const MAX_SKIPPED_LINES: usize = 4096;
/// How many runs of docs in one call of a macro are tried for an item that it makes.
const MAX_RUNS_IN_A_CALL: usize = 4096;

pub struct Places<'a> {
    graph: &'a Graph,
    sources: &'a Sources,
    files: &'a [Arc<SourceFile>],
    /// The lines of docs in the bodies of the crate's macros, by their text, each with its macro.
    in_macros: OnceLock<FxHashMap<String, Vec<(Name, Line)>>>,
}

/// The source of one item's docs.
pub struct DocMap<'a> {
    text: &'a str,
    /// Where each line of the text that is not blank starts, and where it was written.
    lines: Vec<(usize, Option<Line>)>,
    /// All the lines of docs that stand at the item.
    written: Vec<Line>,
}

impl<'a> Places<'a> {
    pub fn new(graph: &'a Graph, sources: &'a Sources, files: &'a [Arc<SourceFile>]) -> Places<'a> {
        Places {
            graph,
            sources,
            files,
            in_macros: OnceLock::new(),
        }
    }

    /// Matches each line of `text`, which is the item's docs, with the line that it was written as.
    pub fn map(&self, id: ItemId, text: &'a str) -> DocMap<'a> {
        if self.source_of(id).is_none() {
            return DocMap {
                text,
                lines: Vec::new(),
                written: Vec::new(),
            };
        }
        let wanted: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let written = self.written_at(id, wanted.first().copied().unwrap_or_default());
        let mut lines = Vec::with_capacity(wanted.len());
        let mut next = 0;
        for line in wanted {
            let mut ahead = written[next..].iter().take(MAX_SKIPPED_LINES);
            let source = match ahead.position(|source| source.start_of(line).is_some()) {
                Some(skipped) => {
                    next += skipped + 1;
                    Some(written[next - 1].clone())
                }
                None => self.in_macro_body(id, line),
            };
            lines.push((offset_in(text, line), source));
        }
        DocMap { text, lines, written }
    }

    /// The item's span and the file that it is in, if the source is at hand.
    fn source_of(&self, id: ItemId) -> Option<(&'a Span, Arc<SourceFile>)> {
        let span = self.graph[id].span.as_ref()?;
        // Another crate's relative paths start from a folder that is not known.
        if !self.graph.is_own(id) && !is_absolute(&span.file) {
            return None;
        }
        Some((span, self.sources.file(&span.file)?))
    }

    /// The lines of docs that stand at an item, whose docs are known to start with `first_line`.
    fn written_at(&self, id: ItemId, first_line: &str) -> Vec<Line> {
        let Some((span, file)) = self.source_of(id) else {
            return Vec::new();
        };
        let start = file.offset(span.start).unwrap_or(0);
        let end = file.offset(span.end).unwrap_or(file.text.len());
        let mut lines = self.docs_before(&file, start);
        if let Some(body) = self.sources.module_body(self.graph, id) {
            let inner = lines_of(self.sources, &body.file, &body.outline().inner_docs);
            if !body.is_inline() {
                return [self.docs_of_declaration(id), inner].concat();
            }
            lines.extend(inner);
        }
        if has_line(&lines, first_line) {
            return lines;
        }
        let name = &self.graph[id].name;
        self.docs_in_call(&file, start..end, name, first_line).unwrap_or(lines)
    }

    /// The last run of outer docs before an offset.
    fn docs_before(&self, file: &Arc<SourceFile>, start: usize) -> Vec<Line> {
        let runs = &file.outline().doc_runs;
        match runs[..runs.partition_point(|run| run.before <= start)].last() {
            Some(run) => lines_of(self.sources, file, &run.fragments),
            None => Vec::new(),
        }
    }

    /// The outer docs of the `mod name;` that brings in a module's file.
    fn docs_of_declaration(&self, module: ItemId) -> Vec<Line> {
        let item = &self.graph[module];
        let mut lines = Vec::new();
        let Some(parent) = item
            .parent
            .and_then(|parent| self.sources.module_body(self.graph, parent))
        else {
            return lines;
        };
        let runs = &parent.file.outline().doc_runs;
        for declaration in parent.declarations_of_module(&item.name) {
            for run in runs.iter().filter(|run| run.before == declaration.start) {
                lines.extend(lines_of(self.sources, &parent.file, &run.fragments));
            }
        }
        lines
    }

    /// An item that a macro made has the span of the whole call, and its docs are among the call's arguments.
    /// Docs that stand right before its name are tried first.
    fn docs_in_call(
        &self,
        file: &Arc<SourceFile>,
        call: Range<usize>,
        name: &str,
        first_line: &str,
    ) -> Option<Vec<Line>> {
        let runs = &file.outline().doc_runs;
        let (before_its_name, others): (Vec<_>, Vec<_>) = runs[runs.partition_point(|run| run.before <= call.start)..]
            .iter()
            .take_while(|run| run.before < call.end)
            .take(MAX_RUNS_IN_A_CALL)
            .partition(|run| first_line_has_word(&file.text[run.before..], name));
        before_its_name
            .into_iter()
            .chain(others)
            .map(|run| lines_of(self.sources, file, &run.fragments))
            .find(|lines| has_line(lines, first_line))
    }

    /// A line of docs in the body of the macro that made the item, or in the only macro that has such a line.
    fn in_macro_body(&self, id: ItemId, wanted: &str) -> Option<Line> {
        let (span, file) = self.source_of(id)?;
        let found = self.in_macros.get_or_init(|| self.index_macro_bodies()).get(wanted)?;
        let call = file.line(span.start.0).unwrap_or_default();
        let (_, line) = match found.as_slice() {
            [only] => only,
            several => several.iter().find(|(name, _)| call.contains(&format!("{name}!")))?,
        };
        Some(line.clone())
    }

    fn index_macro_bodies(&self) -> FxHashMap<String, Vec<(Name, Line)>> {
        let mut index: FxHashMap<String, Vec<(Name, Line)>> = FxHashMap::default();
        for file in self.files {
            let outline = file.outline();
            for run in &outline.doc_runs {
                let Some(declaration) = run.in_macro else {
                    continue;
                };
                let name = &outline.declarations[declaration].name;
                for line in lines_of(self.sources, file, &run.fragments) {
                    let text = line.text().trim().to_owned();
                    index.entry(text).or_default().push((name.clone(), line));
                }
            }
        }
        index
    }

    /// Where a text stands in the `#[deprecated]` attribute before an item.
    pub fn in_deprecation(&self, id: ItemId, text: &str) -> Option<Span> {
        let span = self.graph[id].span.as_ref()?;
        let file = self.sources.file(&span.file)?;
        let before_item = &file.text[..file.offset(span.start)?];
        let attribute = before_item.rfind("deprecated")?;
        let at = attribute + before_item[attribute..].find(text)?;
        Some(Span {
            file: span.file.clone(),
            start: file.position(at),
            end: file.position(at + text.len()),
        })
    }
}

fn has_line(lines: &[Line], wanted: &str) -> bool {
    lines.iter().any(|line| line.start_of(wanted).is_some())
}

fn first_line_has_word(text: &str, wanted: &str) -> bool {
    let line = text.lines().next().unwrap_or_default();
    line.split(|character: char| !character.is_alphanumeric() && character != '_')
        .any(|word| word == wanted)
}

impl DocMap<'_> {
    /// The span of a range of the docs, up to the end of its first line.
    pub fn span(&self, range: Range<usize>) -> Option<Span> {
        let start = offset_in(self.text, self.text.get(range.start..)?.trim_start());
        let later = self.lines.partition_point(|&(line_start, _)| line_start <= start);
        let (line_start, source) = self.lines[..later].last()?;
        let line = self.text[*line_start..].lines().next()?.trim_end();
        let within = start - line_start..(range.end.max(start) - line_start).min(line.len());
        match source {
            Some(source) => {
                let indent = source.start_of(line)?;
                Some(source.span(indent + within.start..indent + within.end))
            }
            // A line that `concat!` put together stands nowhere as a whole, but the piece may.
            None => self.only_place_of(line.get(within)?),
        }
    }

    fn only_place_of(&self, piece: &str) -> Option<Span> {
        if piece.is_empty() {
            return None;
        }
        let mut found = None;
        for source in &self.written {
            for (at, _) in source.text().match_indices(piece) {
                if found.is_some() {
                    return None;
                }
                found = Some(source.span(at..at + piece.len()));
            }
        }
        found
    }
}

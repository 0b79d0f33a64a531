//! Diagnostics with their source lines, through miette.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;

use apigraph_schema::{Diagnostic, Label, Severity, Span};
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode};

use super::groups::by_cause;
use super::run::Run;
use super::short;
use super::shown_file::{LineColumn, ShownFile};
use crate::text::printable::{one_line, printable};

/// A label that is further than this from a finding's own line gets a snippet of its own.
const MAX_LINES_APART: u32 = 4;
/// Further labels of one finding get a line each, and no snippet.
const MAX_FURTHER_SNIPPETS: usize = 3;

pub fn write(run: &Run<'_>) -> String {
    let theme = if run.color {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_wrap_lines(false)
        .with_links(false)
        .with_context_lines(1)
        .with_show_related_as_nested(true);
    let mut files = Files {
        root: run.source_root,
        lines: HashMap::new(),
    };
    let mut text = String::new();
    for group in by_cause(run.diagnostics) {
        let mut drawn = String::new();
        match handler.render_report(&mut drawn, &snippet_of(group.first, &mut files)) {
            Ok(()) => text += &drawn,
            Err(_) => text += &short::line(group.first),
        }
        text += &group.list_of_others();
        text.push('\n');
    }
    text
}

/// The source files, each read once.
struct Files<'a> {
    root: Option<&'a Path>,
    /// None for a file that cannot be read.
    lines: HashMap<String, Option<Vec<String>>>,
}

impl Files<'_> {
    /// The file with all of these spans in view.
    fn shown(&mut self, file: &str, spans: &[&Span]) -> Option<ShownFile> {
        let root = self.root?;
        let lines = self.lines.entry(file.to_owned()).or_insert_with(|| {
            let text = std::fs::read_to_string(root.join(file)).ok()?;
            let text = printable(text.trim_start_matches('\u{feff}'));
            Some(text.split('\n').map(str::to_owned).collect())
        });
        let positions: Vec<LineColumn> = spans.iter().flat_map(|span| [start(span), end(span)]).collect();
        Some(ShownFile::new(one_line(file), lines.as_ref()?, &positions))
    }
}

/// The part of a diagnostic that lies in one file.
#[derive(Debug)]
struct Snippet {
    message: String,
    /// The severity and the rule, as in `error[broken-link]`.
    heading: Option<String>,
    severity: miette::Severity,
    help: Option<String>,
    shown: Option<ShownFile>,
    labels: Vec<LabeledSpan>,
    elsewhere: Vec<Snippet>,
}

fn snippet_of(diagnostic: &Diagnostic, files: &mut Files<'_>) -> Snippet {
    let own = diagnostic.span();
    let is_near = |span: &Span| span.file == own.file && span.line.abs_diff(own.line) <= MAX_LINES_APART;
    let mut spans = vec![&own];
    for label in &diagnostic.labels {
        if is_near(&label.span) {
            spans.push(&label.span);
        }
    }
    let mut snippet = Snippet::new(&diagnostic.message, &own, files.shown(&own.file, &spans));
    snippet.heading = Some(format!("{}[{}]", diagnostic.severity, diagnostic.rule));
    snippet.severity = match diagnostic.severity {
        Severity::Error => miette::Severity::Error,
        _ => miette::Severity::Warning,
    };
    snippet.help = diagnostic.help.as_deref().map(one_line);
    for Label { span, message, .. } in &diagnostic.labels {
        if is_near(span)
            && let Some(range) = snippet.range_of(span)
        {
            let label = LabeledSpan::new_with_span(Some(one_line(message)), range);
            snippet.labels.push(label);
        } else if snippet.elsewhere.len() >= MAX_FURTHER_SNIPPETS {
            snippet.elsewhere.push(Snippet::new(message, span, None));
        } else {
            let shown = files.shown(&span.file, &[span]);
            snippet.elsewhere.push(Snippet::new(message, span, shown));
        }
    }
    snippet
}

impl Snippet {
    /// A message with its place underlined, or spelled out where the source cannot be shown.
    fn new(message: &str, span: &Span, shown: Option<ShownFile>) -> Snippet {
        let mut snippet = Snippet {
            message: one_line(message),
            heading: None,
            severity: miette::Severity::Advice,
            help: None,
            shown,
            labels: Vec::new(),
            elsewhere: Vec::new(),
        };
        match snippet.range_of(span) {
            Some(range) => snippet.labels.push(LabeledSpan::new_primary_with_span(None, range)),
            None => snippet.message += &format!(" ({}:{}:{})", one_line(&span.file), span.line, span.column),
        }
        snippet
    }

    fn range_of(&self, span: &Span) -> Option<std::ops::Range<usize>> {
        self.shown.as_ref()?.range(start(span), end(span))
    }
}

fn start(span: &Span) -> LineColumn {
    LineColumn {
        line: span.line.max(1),
        column: span.column,
    }
}

fn end(span: &Span) -> LineColumn {
    LineColumn {
        line: span.end_line.max(1),
        column: span.end_column,
    }
}

impl fmt::Display for Snippet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Snippet {}

impl miette::Diagnostic for Snippet {
    fn code<'s>(&'s self) -> Option<Box<dyn fmt::Display + 's>> {
        Some(Box::new(self.heading.as_ref()?))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(self.severity)
    }

    fn help<'s>(&'s self) -> Option<Box<dyn fmt::Display + 's>> {
        Some(Box::new(self.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.shown.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }

    fn related<'s>(&'s self) -> Option<Box<dyn Iterator<Item = &'s dyn miette::Diagnostic> + 's>> {
        let snippets = self.elsewhere.iter();
        Some(Box::new(snippets.map(|snippet| snippet as &dyn miette::Diagnostic)))
    }
}

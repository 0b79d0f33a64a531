//! A source file as it is shown under one finding: a very long line is cut down to a window around what is marked.

use std::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

/// A line of more characters than this is cut.
const LONGEST_WHOLE_LINE: usize = 500;
/// How many characters stay on either side of a mark in a line that is cut.
const MARGIN: usize = 60;
/// How many lines stay above the first mark and below the last. A file can have thousands of findings, and each would
/// otherwise cost as much as the whole file.
const LINES_AROUND: u32 = 4;

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub struct ShownFile {
    name: String,
    /// How many lines of the file come before the text.
    lines_skipped: u32,
    text: String,
    marks: Vec<ShownPosition>,
}

/// Where a position of the file has come to lie in the text that is shown.
#[derive(Debug)]
struct ShownPosition {
    position: LineColumn,
    offset: usize,
}

impl ShownFile {
    /// `positions` are those that will be marked, so they are never cut out.
    pub fn new(name: String, lines: &[String], positions: &[LineColumn]) -> ShownFile {
        let marked_lines = positions.iter().map(|position| position.line);
        let lines_skipped = marked_lines.clone().min().unwrap_or(0).saturating_sub(LINES_AROUND + 1);
        let last_line = marked_lines.max().unwrap_or(0).saturating_add(LINES_AROUND);
        let mut shown = ShownFile {
            name,
            lines_skipped,
            text: String::new(),
            marks: Vec::new(),
        };
        for (line, number) in lines
            .iter()
            .skip(lines_skipped as usize)
            .zip(lines_skipped + 1..=last_line)
        {
            if number > lines_skipped + 1 {
                shown.text.push('\n');
            }
            let marked: Vec<LineColumn> = positions.iter().filter(|at| at.line == number).copied().collect();
            if marked.is_empty() && line.len() <= LONGEST_WHOLE_LINE {
                shown.text.push_str(line);
            } else {
                shown.push_line(line, &marked);
            }
        }
        shown
    }

    /// The bytes between two of the marked positions. None if the file has no such lines.
    pub fn range(&self, start: LineColumn, end: LineColumn) -> Option<Range<usize>> {
        Some(self.offset(start)?..self.offset(end)?)
    }

    fn offset(&self, position: LineColumn) -> Option<usize> {
        let mark = self.marks.iter().find(|mark| mark.position == position)?;
        Some(mark.offset)
    }

    fn push_line(&mut self, line: &str, marked: &[LineColumn]) {
        let length = line.chars().count();
        // A column past the end of the line stands for its end.
        let index_of = |position: &LineColumn| length.min(position.column.saturating_sub(1) as usize);
        let mut centres: Vec<usize> = marked.iter().map(index_of).collect();
        if centres.is_empty() {
            centres.push(MARGIN);
        }
        let mut is_cutting = false;
        let mut characters = line.chars();
        for index in 0..=length {
            for &position in marked.iter().filter(|position| index_of(position) == index) {
                let offset = self.text.len();
                self.marks.push(ShownPosition { position, offset });
            }
            let Some(character) = characters.next() else { break };
            let is_kept = length <= LONGEST_WHOLE_LINE || centres.iter().any(|at| at.abs_diff(index) <= MARGIN);
            if is_kept {
                self.text.push(character);
            } else if !is_cutting {
                self.text.push('…');
            }
            is_cutting = !is_kept;
        }
    }
}

impl SourceCode for ShownFile {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let contents = self.text.read_span(span, lines_before, lines_after)?;
        // The heading of a snippet names the column in the file, and not the byte in the window.
        let start = contents.span().offset();
        let column = match self.marks.iter().find(|mark| mark.offset == start) {
            Some(mark) => mark.position.column.saturating_sub(1) as usize,
            None => contents.column(),
        };
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            contents.data(),
            *contents.span(),
            contents.line() + self.lines_skipped as usize,
            column,
            contents.line_count(),
        )))
    }
}

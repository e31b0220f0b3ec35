//! What went wrong, where, and what to do about it.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// Errors past this many are only counted.
const MAX_SHOWN: usize = 20;

pub(crate) type Result<T> = std::result::Result<T, Problem>;

/// A fault in some text, not yet given a line and column.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    /// Where the text at fault lies in memory. Operands are plain slices, and this is how they are traced to the source.
    addresses: Range<usize>,
    message: String,
    help: Option<String>,
}

impl Problem {
    /// A fault in `text`, which is any slice of what was read. Any other string stands for the whole statement.
    pub(crate) fn at(text: &str, message: impl Into<String>) -> Self {
        let start = text.as_ptr().addr();
        Self { addresses: start..start + text.len(), message: message.into(), help: None }
    }

    /// Says what to do.
    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Offers the one of `known` that `word` may be a slip for, in place of any other help.
    pub(crate) fn suggest<'a>(self, word: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        const LONGEST_WORD: usize = 64;
        if word.len() > LONGEST_WORD {
            return self;
        }
        let slips = word.len().div_ceil(4);
        let similar = known.into_iter().filter(|name| name.len().abs_diff(word.len()) <= slips);
        match similar.map(|name| (strsim::osa_distance(word, name), name)).min() {
            Some((distance, name)) if distance <= slips => self.help(format!("did you mean `{name}`?")),
            _ => self,
        }
    }

    /// The place of the fault in `whole`, if it is there.
    pub(crate) fn span_in(&self, whole: &str) -> Option<Range<usize>> {
        let start = self.addresses.start.checked_sub(whole.as_ptr().addr())?;
        let end = start + self.addresses.len();
        (end <= whole.len()).then_some(start..end)
    }

    /// Moves the fault to `part` of `whole`, unless it has a place in `whole` already.
    pub(crate) fn or_at(self, part: &str, whole: &str) -> Self {
        if self.span_in(whole).is_some() { self } else { Self { addresses: Self::at(part, "").addresses, ..self } }
    }
}

/// `text` between backticks, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// One fault in a source or dump.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its line, from 1; 0 if the fault is in the file as a whole.
    pub line: u32,
    /// Its column, in characters from 1.
    pub column: u32,
    /// What is wrong.
    pub message: String,
    /// What to do.
    pub help: Option<String>,
}

/// Why a file gave no image. It displays as a whole plain-text report, each fault with its line.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    report: String,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The faults that the report shows, in the order of the file.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// A fault in the file as a whole.
    pub(crate) fn whole(name: &str, message: impl Into<String>, help: impl Into<String>) -> Self {
        let (message, help) = (message.into(), help.into());
        let report = if name.is_empty() { format!("{message}: {help}") } else { format!("{name}: {message}: {help}") };
        Self { report, diagnostics: vec![Diagnostic { line: 0, column: 0, message, help: Some(help) }] }
    }

    /// Names the file in a report that does not.
    pub(crate) fn of_file(self, name: &str) -> Self {
        Self { report: format!("{name}: {}", self.report), ..self }
    }

    /// Faults at these spans of `source`.
    pub(crate) fn new(name: &str, source: &str, mut problems: Vec<(Range<usize>, Problem)>) -> Self {
        problems.sort_by_key(|(span, _)| span.start);
        let mut error = Self { report: String::new(), diagnostics: Vec::new() };
        let hidden = problems.len().saturating_sub(MAX_SHOWN);
        for (span, problem) in problems.into_iter().take(MAX_SHOWN) {
            error.add(name, source, span, problem);
        }
        if hidden > 0 {
            error.report += "\n\nthere are more errors after these";
        }
        error
    }

    fn add(&mut self, name: &str, source: &str, span: Range<usize>, Problem { message, help, .. }: Problem) {
        let start = source.floor_char_boundary(span.start);
        let line_start = source[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = source[start..].find('\n').map_or(source.len(), |at| start + at);
        let end = source.ceil_char_boundary(span.end).clamp(start, line_end);
        let line = source[..start].matches('\n').count() + 1;
        let column = source[line_start..start].chars().count() + 1;

        let snippet = Snippet::source(&source[line_start..line_end]).path(name).line_start(line);
        let snippet = snippet.annotation(AnnotationKind::Primary.span(start - line_start..end - line_start));
        let group = Group::with_title(Level::ERROR.primary_title(&message)).element(snippet);
        let group = group.elements(help.iter().map(|help| Level::HELP.message(help)));
        if !self.report.is_empty() {
            self.report += "\n\n";
        }
        // Help may quote the file, and must not carry its control codes to a terminal.
        self.report.extend(Renderer::plain().render(&[group]).chars().filter(|&c| c == '\n' || !c.is_control()));
        self.diagnostics.push(Diagnostic { line: line as u32, column: column as u32, message, help });
    }
}

/// Whether enough faults have been found to fill a report, so that looking for more is wasted work.
pub(crate) fn enough(found: usize) -> bool {
    found > MAX_SHOWN
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

/// The report too, so that `unwrap` shows something readable.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

//! The answers about one open file, in the protocol's types.

use lsp_types::{self as lsp, Position, Range, TextEdit, Uri};

use super::positions::{self, path_of};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Finding, Severity};
use crate::base::source::Span;
use crate::base::text::{Lang, Localize, Text, quoted, text};
use crate::job::Context;
use crate::job::analyse::Analysis;
use crate::job::format::tidy;
use crate::language::editing::{Declaration, Suggestion, SuggestionKind, Symbols};

pub struct OpenFile {
    pub uri: Uri,
    analysis: Analysis,
    findings: Vec<Finding>,
    symbols: Symbols,
    today: Date,
    lang: Lang,
}

impl OpenFile {
    pub fn new(context: &Context<'_>, uri: Uri, text: &str) -> OpenFile {
        let (analysis, today, lang) = (Analysis::of(context, &path_of(&uri), text), context.today, context.output.lang);
        OpenFile { uri, findings: analysis.findings(today), symbols: Symbols::of(text), analysis, today, lang }
    }

    pub fn text(&self) -> &str {
        &self.analysis.document.source.text
    }

    fn range(&self, span: Span) -> Range {
        positions::range(&self.analysis.document.source, span)
    }

    fn offset(&self, position: Position) -> usize {
        positions::offset(&self.analysis.document.source, position)
    }

    fn location(&self, span: Span) -> lsp::Location {
        lsp::Location::new(self.uri.clone(), self.range(span))
    }

    fn edit(&self, spans: &[Span], words: &str) -> lsp::WorkspaceEdit {
        lsp::WorkspaceEdit::new(
            [(self.uri.clone(), spans.iter().map(|span| TextEdit::new(self.range(*span), words.to_owned())).collect())]
                .into(),
        )
    }

    fn diagnostic(&self, finding: &Finding) -> lsp::Diagnostic {
        let own = &finding.diagnostic;
        let severity = match own.severity {
            _ if own.accepted.is_some() => lsp::DiagnosticSeverity::HINT,
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Note => lsp::DiagnosticSeverity::INFORMATION,
        };
        let related = own.related.iter().map(|label| lsp::DiagnosticRelatedInformation {
            location: self.location(label.span),
            message: label.text.localize(self.lang),
        });
        lsp::Diagnostic {
            range: self.range(own.span().unwrap_or_default()),
            severity: Some(severity),
            code: Some(lsp::NumberOrString::String(finding.code().to_owned())),
            source: Some("tariff".to_owned()),
            message: Text::join([own.message_with_table(), own.help.text()], "\n").localize(self.lang),
            related_information: Some(related.collect()),
            ..Default::default()
        }
    }

    pub fn diagnostics(&self) -> Vec<lsp::Diagnostic> {
        self.findings.iter().map(|finding| self.diagnostic(finding)).collect()
    }

    pub fn fixes(&self, range: Range) -> lsp::CodeActionResponse {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        let action = |finding: &Finding| {
            let fix = finding
                .diagnostic
                .fix
                .as_ref()
                .filter(|_| finding.diagnostic.span().is_some_and(|span| span.start <= end && start <= span.end))?;
            let action = lsp::CodeAction {
                title: text!("Write {words}", "{words} schreiben", words = quoted(&fix.replacement))
                    .localize(self.lang),
                kind: Some(lsp::CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![self.diagnostic(finding)]),
                edit: Some(self.edit(&[fix.span], &fix.replacement)),
                ..Default::default()
            };
            Some(action.into())
        };
        self.findings.iter().filter_map(action).collect()
    }

    pub fn completion(&self, position: Position) -> Option<lsp::CompletionResponse> {
        let (typed, suggestions) = crate::job::complete::run(self.text(), self.offset(position));
        let item = |Suggestion { word, kind, detail }| {
            let kind = match kind {
                SuggestionKind::Keyword => lsp::CompletionItemKind::KEYWORD,
                SuggestionKind::Name => lsp::CompletionItemKind::VARIABLE,
                SuggestionKind::Function => lsp::CompletionItemKind::FUNCTION,
                SuggestionKind::Unit => lsp::CompletionItemKind::UNIT,
            };
            lsp::CompletionItem {
                kind: Some(kind),
                text_edit: Some(TextEdit::new(self.range(typed), word.clone()).into()),
                ..lsp::CompletionItem::new_simple(word, detail)
            }
        };
        Some(suggestions.into_iter().map(item).collect::<Vec<_>>().into())
    }

    /// Plain text, since titles and clauses are the users'.
    pub fn hover(&self, position: Position) -> Option<lsp::Hover> {
        let (span, words) = self.analysis.hover(&self.symbols, self.offset(position), self.today)?;
        let value = words.localize(self.lang);
        Some(lsp::Hover {
            contents: lsp::HoverContents::Markup(lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value }),
            range: Some(self.range(span)),
        })
    }

    pub fn definition(&self, position: Position) -> Option<lsp::GotoDefinitionResponse> {
        Some(self.location(self.symbols.at(self.offset(position))?.1.span).into())
    }

    pub fn references(&self, position: Position) -> Vec<lsp::Location> {
        self.symbols.uses_of(self.offset(position)).into_iter().map(|span| self.location(span)).collect()
    }

    pub fn renamable(&self, position: Position) -> Option<lsp::PrepareRenameResponse> {
        Some(lsp::PrepareRenameResponse::Range(self.range(self.symbols.at(self.offset(position))?.0)))
    }

    pub fn rename(&self, position: Position, name: &str) -> Result<lsp::WorkspaceEdit, Text> {
        Ok(self.edit(&self.symbols.rename(self.text(), self.offset(position), name)?, name))
    }

    pub fn outline(&self) -> lsp::DocumentSymbolResponse {
        #[expect(deprecated, reason = "the type has no default, so its deprecated field must be named")]
        let symbol = |declaration: &Declaration| lsp::DocumentSymbol {
            name: if declaration.name.is_empty() { declaration.keyword.clone() } else { declaration.name.clone() },
            detail: declaration.title.clone(),
            kind: match declaration.keyword.as_str() {
                "tariff" => lsp::SymbolKind::MODULE,
                "price" | "charge" => lsp::SymbolKind::FUNCTION,
                "index" | "input" | "let" => lsp::SymbolKind::VARIABLE,
                _ => lsp::SymbolKind::OBJECT,
            },
            tags: None,
            deprecated: None,
            range: self.range(declaration.extent),
            selection_range: self.range(declaration.span),
            children: None,
        };
        lsp::DocumentSymbolResponse::Nested(self.symbols.declarations.iter().map(symbol).collect())
    }

    pub fn formatting(&self) -> Option<Vec<TextEdit>> {
        let (text, laid_out) = (self.text(), tidy(self.text()).ok()?);
        let laid_out = if text.contains("\r\n") { laid_out.replace('\n', "\r\n") } else { laid_out };
        Some(Vec::from_iter((laid_out != text).then(|| TextEdit::new(self.range(Span::new(0, text.len())), laid_out))))
    }
}

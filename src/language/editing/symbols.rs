//! Where names are declared and used. It needs only the outline, so it works in a broken file.

use crate::base::source::Span;
use crate::base::text::{Text, quoted, text};
use crate::language::compile::Document;
use crate::language::syntax::layout::unit_parts;
use crate::language::syntax::outline::{Outline, Statement, Token, TokenKind, statements, tokens};
use crate::language::syntax::{base_owner, name_key};

pub struct Declaration {
    pub keyword: String,
    /// Empty for a declaration that has none, such as `term`.
    pub name: String,
    pub title: Option<String>,
    /// The name, or else the keyword.
    pub span: Span,
    pub extent: Span,
    /// Its first line, and its `clause`.
    pub head: Span,
    pub clause: Option<String>,
    /// Which of the file's tariffs it belongs to.
    pub section: usize,
}

/// A name where it is used; `X₀` counts as `X`.
struct Use {
    span: Span,
    /// Without a `₀`.
    stem: Span,
    declaration: usize,
}

pub struct Symbols {
    pub declarations: Vec<Declaration>,
    uses: Vec<Use>,
}

const VALUES: &[&str] = &["input", "index", "price", "let"];

impl Declaration {
    pub fn is_value(&self) -> bool {
        VALUES.contains(&self.keyword.as_str())
    }

    fn of(statement: &Statement, section: usize) -> Option<Declaration> {
        let words: Vec<&Token> = statement.words().collect();
        let string = |word: &&Token| {
            (word.rule == TokenKind::string).then(|| word.text.trim_matches(['"', '„', '“', '”']).to_owned())
        };
        let keyword = words.first()?;
        let has_name =
            VALUES.contains(&keyword.text.as_str()) || ["charge", "deadline"].contains(&keyword.text.as_str());
        let name = words.get(1).filter(|name| has_name && name.rule == TokenKind::name);
        let mut inner = statement.block.iter().flat_map(|block| statements(&block.items));
        Some(Declaration {
            keyword: keyword.text.clone(),
            name: name.map(|name| name.text.clone()).unwrap_or_default(),
            title: words.iter().take(3).find_map(string),
            span: name.unwrap_or(keyword).span,
            extent: statement.extent(),
            head: statement.head(),
            clause: inner
                .find(|line| line.words().next().is_some_and(|first| first.text == "clause"))
                .and_then(|line| line.words().find_map(|word| string(&word))),
            section,
        })
    }
}

/// From which word on a line holds names, given the keyword of the block that it stands in.
fn first_name(parent: &str, words: &[&Token]) -> Option<usize> {
    let after =
        |marks: &[&str]| words.iter().position(|word| marks.contains(&word.text.as_str())).map(|position| position + 1);
    match (parent, words.first()?.text.as_str()) {
        (_, "clause" | "note") => None,
        ("published", _) => Some(0),
        ("charged", _) => None,
        ("index", "base") => after(&["for"]),
        ("index", "replaced") => Some(2),
        ("rows", _) => after(&[":"]),
        ("", "let" | "charge") => after(&["="]),
        ("", "accept") => after(&["for"]),
        ("price", "base") => after(&["of", "by"]).or(Some(1)),
        (_, "initial") => after(&["until"]),
        (_, "stated") => Some(2),
        (_, "formula" | "amount" | "when" | "begins" | "given" | "expect") => Some(1),
        _ => None,
    }
}

impl Symbols {
    pub fn of(text: &str) -> Symbols {
        let (outline, _) = Outline::of(text);
        let (mut symbols, mut headers, mut sections) =
            (Symbols { declarations: Vec::new(), uses: Vec::new() }, 0_usize, Vec::new());
        for statement in statements(&outline.items) {
            headers += usize::from(statement.words().next().is_some_and(|first| first.text == "tariff"));
            sections.push(headers.saturating_sub(1));
            symbols.declarations.extend(Declaration::of(statement, headers.saturating_sub(1)));
        }
        let mut names = Names::new();
        for (position, declaration) in
            symbols.declarations.iter().enumerate().filter(|(_, declaration)| !declaration.name.is_empty())
        {
            let first = *names
                .entry((declaration.section, declaration.space(), name_key(&declaration.name)))
                .or_insert(position);
            symbols.uses.push(Use { span: declaration.span, stem: declaration.span, declaration: first });
        }
        for (statement, section) in statements(&outline.items).zip(sections) {
            Finder { text, names: &names, section, uses: &mut symbols.uses }.search(statement, "", false);
        }
        symbols
    }

    /// The name at an offset, and its first declaration.
    pub fn at(&self, offset: usize) -> Option<(Span, &Declaration)> {
        let found = self.uses.iter().find(|own| own.span.touches(offset))?;
        Some((found.stem, self.declarations.get(found.declaration)?))
    }

    pub fn uses_of(&self, offset: usize) -> Vec<Span> {
        let declaration = self.uses.iter().find(|own| own.span.touches(offset)).map(|found| found.declaration);
        let mut spans: Vec<Span> =
            self.uses.iter().filter(|own| Some(own.declaration) == declaration).map(|own| own.stem).collect();
        spans.sort_by_key(|span| span.start);
        spans
    }

    /// The places to write the new name, or why that would not do.
    pub fn rename(&self, text: &str, offset: usize, name: &str) -> Result<Vec<Span>, Text> {
        let (_, own) = self.at(offset).ok_or_else(|| text!("There is no name here", "Hier steht kein Name"))?;
        if !matches!(tokens(name).as_slice(), [only] if only.rule == TokenKind::name && only.span.slice(name) == name) {
            return Err(text!(
                "{name} is not a name: use letters, digits and _",
                "{name} ist kein Name: Verwenden Sie Buchstaben, Ziffern und _",
                name = quoted(name)
            ));
        }
        let clashes = |other: &Declaration| {
            [Some(name), base_owner(name)].into_iter().flatten().any(|name| name_key(name) == name_key(&other.name))
                || base_owner(&other.name).is_some_and(|owner| name_key(owner) == name_key(name))
        };
        if self.declarations.iter().any(|other| {
            (other.section, other.space()) == (own.section, own.space())
                && name_key(&other.name) != name_key(&own.name)
                && clashes(other)
        }) {
            return Err(text!("The name {name} is taken", "Der Name {name} ist schon vergeben", name = quoted(name)));
        }
        let (spans, mut renamed) = (self.uses_of(offset), text.to_owned());
        spans.iter().rev().for_each(|span| renamed.replace_range(span.start..span.end, name));
        let errors = |text: &str| {
            Document::compile("", text)
                .findings
                .into_iter()
                .map(|finding| finding.diagnostic)
                .filter(|finding| finding.is_error())
                .collect::<Vec<_>>()
        };
        match errors(&renamed) {
            after if after.len() > errors(text).len() => {
                Err(after.first().map(|error| error.message.clone()).unwrap_or_default())
            }
            _ => Ok(spans),
        }
    }
}

/// A charge or a deadline may share its name with a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space {
    Value,
    Charge,
    Deadline,
}

impl Declaration {
    fn space(&self) -> Space {
        match self.keyword.as_str() {
            "charge" => Space::Charge,
            "deadline" => Space::Deadline,
            _ => Space::Value,
        }
    }
}

type Names = std::collections::HashMap<(usize, Space, String), usize>;

struct Finder<'f> {
    text: &'f str,
    names: &'f Names,
    section: usize,
    uses: &'f mut Vec<Use>,
}

impl Finder<'_> {
    fn search(&mut self, statement: &Statement, parent: &str, in_bill: bool) {
        let words: Vec<&Token> = statement.words().collect();
        let (units, keyword) = (unit_parts(&words), words.first().map_or("", |first| first.text.as_str()));
        let last = if parent == "published" { 1 } else { words.len() };
        for (position, word) in
            words.iter().enumerate().take(last).skip(first_name(parent, &words).unwrap_or(usize::MAX))
        {
            let is_call = words.get(position + 1).is_some_and(|next| next.text == "(");
            let spaces: &[Space] = match keyword {
                "expect" if in_bill => &[Space::Charge, Space::Value],
                "expect" | "accept" => &[Space::Value, Space::Charge, Space::Deadline],
                "charge" | "amount" => &[Space::Value, Space::Charge],
                _ => &[Space::Value],
            };
            if word.rule == TokenKind::name && !is_call && units.get(position) == Some(&false) {
                self.note(word, spaces);
            }
        }
        let inner = || statement.block.iter().flat_map(|block| statements(&block.items));
        let is_bill = inner().any(|line| line.words().next().is_some_and(|first| first.text == "bill"));
        let has_rows = parent == "rows"
            || ["base", "formula"].contains(&keyword)
            || (keyword == "let" && inner().any(|line| line.words().any(|word| word.text == ":")));
        inner().for_each(|line| self.search(line, if has_rows { "rows" } else { keyword }, is_bill));
    }

    fn note(&mut self, word: &Token, spaces: &[Space]) {
        let find = |name: &str| {
            spaces.iter().find_map(|space| self.names.get(&(self.section, *space, name_key(name))).copied())
        };
        let stem = base_owner(word.span.slice(self.text))
            .map(|owner| Span::new(word.span.start, word.span.start + owner.len()));
        let found = find(&word.text).zip(Some(word.span)).or_else(|| find(base_owner(&word.text)?).zip(stem));
        self.uses.extend(found.map(|(declaration, stem)| Use { span: word.span, stem, declaration }));
    }
}

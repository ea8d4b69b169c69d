//! The Address program as text, and its way from there to a [`Program`].

use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::program::{
    Bounds, DeclarationKind, Expr, ExprKind, Formula, FormulaKind, Label, Line, Name, Names,
    Program, Target, Trivia, validate,
};
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::languages::link::link;
use crate::languages::phi::runtime;

/// Where a user's subprogram goes in place of a stop, if the text has this label.
pub const STOPPED: &str = "stopped";

/// Lines of the Address language, each with the part of the Ф text that it comes from.
#[derive(Default)]
pub struct Text {
    text: String,
    /// Where each run of lines with one origin starts.
    origins: Vec<(usize, Span)>,
}

impl Text {
    /// Sets the origin of what follows.
    pub fn at(&mut self, origin: Span) {
        self.origins.push((self.text.len(), origin));
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    /// Starts a paragraph.
    pub fn heading(&mut self, comment: &str) {
        self.line(format!("\n// {comment}"));
    }

    /// Labels the next line.
    pub fn mark(&mut self, label: &str) {
        self.text.extend([label, " ... "]);
    }

    pub fn fail_if(&mut self, condition: &str, message: &str) {
        self.fail_after(condition, &[], message);
    }

    /// As [`Self::fail_if`], with formulas to run before the failure.
    pub fn fail_after(&mut self, condition: &str, formulas: &[String], message: &str) {
        let formulas: String = formulas.iter().flat_map(|it| [it, "; "]).collect();
        let reason = format!("{}{}", Names::ERROR_PREFIX, message.replace(' ', "_"));
        self.line(format!("P{{{condition}}} {formulas}{reason} ⇒ failure; 'failure"));
    }

    pub fn append(&mut self, other: Self) {
        let offset = self.text.len();
        self.origins.extend(other.origins.into_iter().map(|(at, origin)| (offset + at, origin)));
        self.text += &other.text;
    }

    /// Reads the text, and adds the routines that it calls and the user's subprograms. `callees`
    /// are the names by which it calls the latter.
    pub fn program(
        &self,
        subprograms: &Program,
        callees: FxHashMap<String, Label>,
    ) -> Result<Program, Vec<Diagnostic>> {
        let whole = Sources::default().add("lowered", &self.text).span;
        let origin = |span: Span| {
            let offset = span.start.saturating_sub(whole.start) as usize;
            let after = self.origins.partition_point(|&(start, _)| start <= offset);
            after.checked_sub(1).map_or(Span::NONE, |run| self.origins[run].1)
        };
        let mut program = syntax::parse(&self.text, whole).map_err(|errors| {
            let restate = |error: Diagnostic| {
                Diagnostic::error(origin(error.span), "the Address language cannot hold this")
                    .with_note(error.message)
            };
            errors.into_iter().take(1).map(restate).collect::<Vec<_>>()
        })?;
        let mut routines = runtime::program()?;
        routines.lines[0].comments.above.insert(0, Trivia::Blank);
        let mut renaming = Renaming::new(subprograms, callees);
        renaming.restate(&mut program, &origin);
        renaming.restate(&mut routines, &|_| Span::NONE);
        let stopped = renaming.given.get(STOPPED).copied();
        program.names = renaming.names;
        link(&mut program, routines, &[]);
        program.header.declarations.extend(subprograms.header.declarations.iter().cloned());
        program.lines.extend(going_on_at(stopped, subprograms));
        program.header.takes_data = false;
        validate(&program)?;
        Ok(program)
    }
}

pub fn can_stop(subprograms: &Program) -> bool {
    let mut has_stop = false;
    subprograms.walk_formulas(&mut |formula| has_stop |= formula.kind == FormulaKind::Stop);
    let runs_off = |last: &Line| !last.formulas.last().is_some_and(Formula::is_transfer);
    has_stop || subprograms.lines.last().is_some_and(runs_off)
}

/// The lines of the subprograms, with a jump wherever they would end the run.
fn going_on_at(label: Option<Label>, subprograms: &Program) -> Vec<Line> {
    let mut program = subprograms.clone();
    if let Some(label) = label {
        let end = Formula::new(FormulaKind::Stop, Span::NONE);
        program.lines.push(Line { formulas: vec![end], ..Line::default() });
        program.walk_formulas_mut(&mut |formula| {
            if formula.kind == FormulaKind::Stop {
                formula.kind = FormulaKind::Jump(Target::Label(label));
            }
        });
    }
    program.lines
}

/// Brings our names among the user's, which keep their spelling.
struct Renaming<'a> {
    names: Names,
    given: FxHashMap<String, Label>,
    /// The user's arrays after whose names `_` starts an index.
    indexed: FxHashSet<&'a str>,
}

impl<'a> Renaming<'a> {
    fn new(user: &'a Program, given: FxHashMap<String, Label>) -> Self {
        let indexed = user.header.arrays().filter(|it| matches!(it.bounds, Bounds::Indexed { .. }));
        let indexed = indexed.map(|array| &user.names[array.name]).collect();
        Self { names: user.names.clone(), given, indexed }
    }

    fn label(&mut self, name: Name, text: &str) -> Label {
        let Self { names, given, indexed } = self;
        *given.entry(text.to_owned()).or_insert_with(|| {
            let is_shared = name.device().is_some() || text.starts_with(Names::ERROR_PREFIX);
            let looks_indexed =
                text.match_indices('_').any(|(at, _)| indexed.contains(&text[..at]));
            Label::Name(match (is_shared, looks_indexed, names.find(text)) {
                (true, ..) | (_, false, None) => names.intern(text),
                _ => names.fresh(&text.replace('_', "")),
            })
        })
    }

    fn restate(&mut self, program: &mut Program, origin: &dyn Fn(Span) -> Span) {
        program.spans_mut(&mut |span| *span = origin(*span));
        let old = &program.names;
        let labels: Vec<_> = old.iter().map(|name| self.label(name, &old[name])).collect();
        let label = |label: &mut Label| {
            if let Label::Name(name) = label {
                *label = labels[name.index()];
            }
        };
        let name = |name: &mut Name| {
            if let Label::Name(new) = labels[name.index()] {
                *name = new;
            }
        };
        let mut expression = |expression: &mut Expr| {
            expression.rewrite(&mut |part| {
                if let ExprKind::Name(own) = &mut part.kind {
                    name(own);
                }
            });
        };
        for declaration in &mut program.header.declarations {
            declaration.kind.expressions_mut(&mut expression);
            if let DeclarationKind::Array(array) = &mut declaration.kind {
                name(&mut array.name);
            }
        }
        for mark in program.lines.iter_mut().flat_map(|line| &mut line.labels) {
            label(&mut mark.label);
        }
        program.walk_formulas_mut(&mut |formula| {
            formula.expressions_mut(&mut |part, _| expression(part));
            match &mut formula.kind {
                FormulaKind::Jump(Target::Label(target))
                | FormulaKind::Call { callee: Target::Label(target), .. } => label(target),
                FormulaKind::Loop(header) => header.end.iter_mut().for_each(label),
                _ => {}
            }
        });
    }
}

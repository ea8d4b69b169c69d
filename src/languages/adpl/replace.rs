//! Turns each `R` into a copy of its lines. Unlike the book's, its rules apply one after another.

use rustc_hash::FxHashMap;

use super::scopes::unknown_label;
use super::tree::{Action, Expression, Line, Rule, Sign, Statement, Term, Word};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

type Expanded<T = ()> = Result<T, Diagnostic>;

/// The lines with a `Copy` in the place of each `Replace` that has no error.
pub fn expand<'a>(lines: &[Line<'a>], errors: &mut Vec<Diagnostic>) -> Vec<Line<'a>> {
    let mut first_marked = FxHashMap::default();
    for (index, line) in lines.iter().enumerate().rev() {
        first_marked.extend(line.labels.iter().map(|label| (label.it, index)));
    }
    let mut expander = Expander { lines, first_marked, depth: 0, work: 0 };
    let mut expanded = lines.to_vec();
    for statement in expanded.iter_mut().flat_map(|line| &mut line.statements) {
        errors.extend(expander.statement(statement).err());
        if expander.work > limits::REPLACED {
            break;
        }
    }
    expanded
}

struct Expander<'l, 'a> {
    lines: &'l [Line<'a>],
    first_marked: FxHashMap<&'a str, usize>,
    depth: usize,
    /// The size of all that has been copied or searched.
    work: usize,
}

impl<'a> Expander<'_, 'a> {
    fn statement(&mut self, statement: &mut Statement<'a>) -> Expanded {
        let span = statement.span;
        if self.depth == limits::NESTING {
            let message = format!("replacement nests more than {} levels deep", limits::NESTING);
            return Err(Diagnostic::error(span, message).with_help("does an `R` copy itself?"));
        }
        match &mut statement.it {
            Action::Predicate(_, sides) => self.inner(sides.iter_mut().flatten()),
            Action::Replace(rules, range) => {
                let mut copy = self.copy(rules, range, span)?;
                self.inner(copy.iter_mut().flat_map(|line| &mut line.statements))?;
                statement.it = Action::Copy(copy);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn inner<'s>(&mut self, mut statements: impl Iterator<Item = &'s mut Statement<'a>>) -> Expanded
    where
        'a: 's,
    {
        self.depth += 1;
        let expanded = statements.try_for_each(|statement| self.statement(statement));
        self.depth -= 1;
        expanded
    }

    fn copy(
        &mut self,
        rules: &[Rule<'a>],
        range: &[Word<'a>; 2],
        span: Span,
    ) -> Expanded<Vec<Line<'a>>> {
        let [first, end] = range.each_ref().map(|label| {
            self.first_marked.get(label.it).copied().ok_or_else(|| unknown_label(label))
        });
        let (first, end) = (first?, end?);
        let mut copy = Vec::new();
        for line in self.lines.get(first..end).unwrap_or_default() {
            if line.starts_subprogram() {
                let error = Diagnostic::error(span, "a replacement cannot copy a subprogram");
                return Err(error.with_related(line.span, "it starts here"));
            }
            let size = line.statements.iter().map(Statement::size).sum::<usize>();
            self.spend(line.labels.len() + size, span)?;
            let mut line = line.clone();
            for statement in &mut line.statements {
                rules.iter().try_for_each(|rule| self.apply(rule, statement, span))?;
            }
            copy.push(line);
        }
        let (labels, span) = (vec![range[1].clone()], range[1].span);
        copy.push(Line { labels, statements: Vec::new(), span });
        Ok(copy)
    }

    fn apply(&mut self, rule: &Rule<'a>, statement: &mut Statement<'a>, span: Span) -> Expanded {
        if let Rule::Statement(old, new) = rule
            && statement == old
        {
            *statement = new.clone();
            return self.spend(new.size(), span);
        }
        self.spend(1, span)?;
        for expression in statement.expressions_mut() {
            let size = expression.size();
            self.spend(size, span)?;
            match rule {
                Rule::Expression(old, new) => {
                    let added = growth(expression, &old.it, new);
                    if added > 0 && size + added > limits::OPERATIONS {
                        return Err(too_large(span, limits::OPERATIONS, "an expression"));
                    }
                    self.spend(added, span)?;
                    substitute(expression, &old.it, new);
                }
                Rule::Sign(old, new) => change_signs(expression, *old, *new),
                Rule::Statement(..) => {}
            }
        }
        if let Action::Predicate(_, sides) = &mut statement.it {
            sides.iter_mut().flatten().try_for_each(|inner| self.apply(rule, inner, span))?;
        }
        Ok(())
    }

    fn spend(&mut self, work: usize, span: Span) -> Expanded {
        self.work += work;
        match self.work > limits::REPLACED {
            true => Err(too_large(span, limits::REPLACED, "the program")),
            false => Ok(()),
        }
    }
}

fn substitute<'a>(within: &mut Expression<'a>, old: &Term<'a>, new: &Expression<'a>) {
    if within.it == *old {
        *within = new.clone();
    } else {
        within.operands_mut().iter_mut().for_each(|operand| substitute(operand, old, new));
    }
}

/// At most how many parts [`substitute`] would add.
fn growth(within: &Expression, old: &Term, new: &Expression) -> usize {
    let mut matches = 0;
    within.walk(&mut |part| matches += usize::from(part.it == *old));
    if matches == 0 { 0 } else { matches * new.size() }
}

fn change_signs(within: &mut Expression, old: Sign, new: Sign) {
    if let Term::Binary(sign, _) = &mut within.it
        && *sign == old
    {
        *sign = new;
    }
    within.operands_mut().iter_mut().for_each(|operand| change_signs(operand, old, new));
}

fn too_large(span: Span, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("replacement makes {what} grow past {limit} parts"))
}

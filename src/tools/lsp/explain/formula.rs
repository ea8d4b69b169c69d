//! Formulas as commands.

use super::expression::sign;
use super::{Explainer, LONGEST_LIST, list};
use crate::address::program::{
    Device, Expr, Formula, FormulaKind, Loop, LoopSet, Name, Number, Parameter, Replace, Segment,
    SegmentKind, Substitution, Target, Until,
};
use crate::base::text::counted;

impl Explainer<'_> {
    pub fn sentence(&self, formula: &Formula) -> String {
        let mut words = self.command(formula);
        words[..1].make_ascii_uppercase();
        words + "."
    }

    /// Starts with a small Latin letter, and has no full stop at its end.
    fn command(&self, formula: &Formula) -> String {
        match &formula.kind {
            FormulaKind::Send { address, .. } if self.takes_argument(formula) => format!(
                "put the next argument of the call into {} (without a call, the empty value)",
                self.cell(address)
            ),
            FormulaKind::Send { value, address, .. } => self.send(value, address),
            FormulaKind::Exchange(left, right) => {
                format!("exchange the contents of {} and {}", self.cell(left), self.cell(right))
            }
            FormulaKind::Print(value) => format!("print {}", self.value(value)),
            FormulaKind::Jump(target) => format!("go to {}", self.line(target)),
            FormulaKind::Relative(distance) => match distance.as_number() {
                Some(Number::Whole(lines)) => {
                    let way = if lines < 0 { "up" } else { "down" };
                    format!("go {} {way}", counted(lines.unsigned_abs(), "line"))
                }
                _ => format!(
                    "go as many lines down as {} (up, if that is negative)",
                    self.value(distance)
                ),
            },
            FormulaKind::Stop => "stop the program".to_owned(),
            FormulaKind::Return => {
                "return from the subprogram (or stop, if none has been called)".to_owned()
            }
            FormulaKind::Predicate { condition, upper, lower } => {
                let (upper, lower) = (self.branch(upper), self.branch(lower));
                format!("if {}, {upper}; otherwise {lower}", self.condition(condition))
            }
            FormulaKind::Call { callee, arguments } => {
                let callee = match callee {
                    Target::Label(label) => self.label(*label),
                    Target::Computed(_) => format!("at {}", self.line(callee)),
                };
                let arguments = match &arguments[..] {
                    [] => "no arguments".to_owned(),
                    all => list(all.iter().map(|argument| self.operand(argument))),
                };
                format!("call the subprogram {callee}, giving it {arguments}")
            }
            FormulaKind::Bind(name) => format!(
                "let {} stand for the next argument of the call, until the call returns",
                self.named(*name)
            ),
            FormulaKind::Loop(header) => self.cycle(header),
            FormulaKind::Replace(replace) => self.replace(replace),
        }
    }

    /// Whether a call can enter at a formula, and hand it an argument.
    fn takes_argument(&self, formula: &Formula) -> bool {
        let Some(outline) = self.outline.as_ref().filter(|_| formula.takes_argument()) else {
            return false;
        };
        let marks = (0..outline.items.len()).filter(|&at| outline.items[at].label().is_some());
        marks.flat_map(|mark| outline.prologue(mark).1).any(|other| std::ptr::eq(other, formula))
    }

    fn send(&self, value: &Expr, address: &Expr) -> String {
        let value = self.value(value);
        match address.as_name().and_then(Name::device) {
            Some(Device::Write) => format!("print {value}, with no line break"),
            Some(Device::Char) => format!("print the character whose Unicode number is {value}"),
            _ => format!("put {value} into {}", self.cell(address)),
        }
    }

    fn line(&self, target: &Target) -> String {
        match target {
            Target::Label(label) => format!("the line labelled {}", self.label(*label)),
            Target::Computed(label) => format!("the line whose label is {}", self.value(label)),
        }
    }

    fn branch(&self, formulas: &[Formula]) -> String {
        let command = |formula: &Formula| match formula.kind {
            FormulaKind::Predicate { .. } => format!("({})", self.command(formula)),
            _ => self.command(formula),
        };
        match formulas.len() {
            0 => "go on to the next line".to_owned(),
            1..=LONGEST_LIST => formulas.iter().map(command).collect::<Vec<_>>().join(", then "),
            count => format!("carry out {count} formulas"),
        }
    }

    fn cycle(&self, Loop { sets, end, exit }: &Loop) -> String {
        let scope = match end {
            Some(end) => format!("the lines from here up to the label {}", self.label(*end)),
            None => "the next line (and whatever that repeats)".to_owned(),
        };
        let together = if sets.len() > 1 { ", side by side, until one runs out" } else { "" };
        let sets = list(sets.iter().map(|set| self.set(set)));
        format!("repeat {scope} in a loop, with {sets}{together}{}", self.afterwards(exit.as_ref()))
    }

    fn set(&self, LoopSet { segments, parameter }: &LoopSet) -> String {
        let subject = match parameter {
            Parameter::Cell(address) => format!("{} holding", self.cell(address)),
            Parameter::Bare(name) => format!("{} standing for", self.named(*name)),
        };
        let mut words: Vec<_> =
            segments.iter().take(LONGEST_LIST).map(|segment| self.segment(segment)).collect();
        words.extend((segments.len() > LONGEST_LIST).then(|| "the others".to_owned()));
        format!("{subject} {}", words.join(", then "))
    }

    fn segment(&self, Segment { first, kind }: &Segment) -> String {
        let first = self.value(first);
        let during = |condition| format!(" for as long as {}", self.condition(condition));
        match kind {
            SegmentKind::Single => first,
            SegmentKind::Stepping { step, until, .. } => {
                let steps = format!("in steps of {}", self.value(step));
                match until {
                    Until::Endless => format!("each value from {first} on {steps}"),
                    Until::Past(last) => {
                        format!("each value from {first} to {} {steps}", self.value(last))
                    }
                    Until::Fails(test) => {
                        format!("each value from {first} {steps}{}", during(test))
                    }
                }
            }
            SegmentKind::Following { next, condition } => {
                self.is_in_next.set(true);
                let next = self.value(next);
                self.is_in_next.set(false);
                let during = condition.as_ref().map(during).unwrap_or_default();
                format!("first {first} and each time after that {next}{during}")
            }
        }
    }

    fn replace(&self, Replace { substitutions, scope, exit }: &Replace) -> String {
        let scope = match scope {
            Some((first, end)) => format!(
                "the lines from the label {} up to the label {}",
                self.label(*first),
                self.label(*end)
            ),
            None => "the next line".to_owned(),
        };
        let sides = substitutions.iter().map(|substitution| match substitution {
            Substitution::Expression(old, new) => {
                format!("{} replaced by {}", self.quoted(old), self.quoted(new))
            }
            Substitution::Sign(old, new) => format!("{} replaced by {}", sign(*old), sign(*new)),
        });
        format!("run {scope} with {}{}", list(sides), self.afterwards(exit.as_ref()))
    }

    fn afterwards(&self, exit: Option<&Formula>) -> String {
        exit.map(|exit| format!(". Afterwards, {}", self.command(exit))).unwrap_or_default()
    }
}

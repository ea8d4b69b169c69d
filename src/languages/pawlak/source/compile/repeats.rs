//! Iteration and λ (Pawlak, chapters IX and XII). How far each moves the streams is known here.

use std::collections::BTreeMap;
use std::mem::{replace, take};

use super::{Compiled, Compiler};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::Datum;
use crate::languages::pawlak::machines::stores::exhausted;
use crate::languages::pawlak::source::code::{self, Action, Operand, Source, TAPE, Target};
use crate::languages::pawlak::source::inputs::REGISTER;
use crate::languages::pawlak::source::leaves;
use crate::languages::pawlak::source::outline::{Kind, Part, mentions};
use crate::languages::pawlak::source::step::Iteration;

/// The actions of one pass, and how far they move each stream.
struct Pass {
    actions: Vec<(Action, Span)>,
    reads: BTreeMap<usize, u64>,
}

impl Compiler {
    pub(super) fn outermost(&mut self, part: &Part) -> Compiled {
        let start = self.actions.len();
        self.part(part, self.usual_target())?;
        let loads = self.load_parameters(1, 0)?;
        self.actions.splice(start..start, loads);
        for (stream, reads) in take(&mut self.reads) {
            let position = self.positions.entry(stream).or_default();
            *position = position.saturating_add(reads);
            let length = self.code.streams[stream].values.len();
            if *position > length as u64 {
                self.code.shortage.get_or_insert_with(|| exhausted(part.span, length));
            }
        }
        Ok(())
    }

    pub(super) fn iteration(
        &mut self,
        iteration: &Iteration,
        body: &[Part],
        target: Target,
    ) -> Compiled {
        let span = iteration.span;
        let count = iteration.count.as_ref().map(|it| self.lone_operand(it, span)).transpose()?;
        let register = (iteration.start.is_some() || body.iter().any(uses_register))
            .then(|| self.new_cell(REGISTER));
        if let Some(register) = register {
            let start = self.start(iteration)?;
            self.emit(Action::Move(start, Target::Cell(register)), span);
        }
        let inner = register.or(self.register);
        let (outer, stored) = (replace(&mut self.register, inner), self.stored);
        let pass = self.pass(|compiler| {
            compiler.body(body, register.map_or(target, Target::Cell), register.is_some())
        })?;
        self.register = outer;
        if self.stored != stored {
            let message =
                format!("a pass finds {stored} in the store K, and leaves {}", self.stored);
            return Err(Diagnostic::error(span, message)
                .with_help("each pass must take as many results as it puts there"));
        }
        let (count, passes) = self.count(count, &pass, span)?;
        self.repeat(pass, count, passes, span);
        if let Some(register) = register {
            self.emit(Action::Move((Source::Cell(register), span), target), span);
        }
        Ok(())
    }

    /// With `is_wanted`, the last result goes to `target` even if it has a name.
    fn body(&mut self, body: &[Part], target: Target, is_wanted: bool) -> Compiled {
        let Some((last, others)) = body.split_last() else { return Ok(()) };
        others.iter().try_for_each(|part| self.part(part, self.usual_target()))?;
        self.part(last, target)?;
        if let Some((name, span)) = last.name.filter(|_| is_wanted) {
            let result = (Source::Cell(self.cell(name)), *span);
            self.emit(Action::Move(result, target), *span);
        }
        Ok(())
    }

    /// Several values of `start` are for the iterations in turn.
    fn start(&mut self, iteration: &Iteration) -> Compiled<Operand> {
        if let Some(start) = &iteration.start {
            return self.lone_operand(start, iteration.span);
        }
        let starts = self.inputs.named.get(REGISTER).map_or(&[][..], Vec::as_slice);
        let start = starts.get(if starts.len() == 1 { 0 } else { self.starts_taken }).cloned();
        self.starts_taken += 1;
        let (value, span) = start.unwrap_or_else(|| {
            let error =
                Diagnostic::error(iteration.span, "this iteration has no value to start with");
            self.code
                .missing
                .push(error.with_help("add `from 0` after it, or give `--set \"start = 0\"`"));
            (0.into(), iteration.span)
        });
        Ok((Source::Value(value), span))
    }

    pub(super) fn lambda(&mut self, count: Option<&Datum>, body: &[Part], span: Span) -> Compiled {
        self.print_store(span);
        let count = count.map(|count| self.lone_operand(count, span)).transpose()?;
        let outer = take(&mut self.fetched);
        self.is_in_lambda = true;
        let mut pass = self.pass(|compiler| {
            if compiler.has_rows {
                compiler.read_row(body)?;
            }
            compiler.body(body, compiler.usual_target(), true)?;
            compiler.print_store(span);
            Ok(())
        })?;
        (self.is_in_lambda, self.fetched) = (false, outer);
        for &column in pass.reads.keys().filter(|&&stream| stream != TAPE) {
            self.emit(Action::Rewind(column), span);
            self.positions.remove(&column);
        }
        let width = pass.reads.get(&TAPE).copied().unwrap_or(0);
        let is_iterated = body.iter().any(|part| matches!(part.kind, Kind::Iteration(..)));
        if let Some((row, first)) =
            self.inputs.row.filter(|it| it.0 as u64 != width && !is_iterated)
        {
            let message =
                format!("a row of this table has {row} numbers, and a data set has {width}");
            return Err(Diagnostic::error(first, message)
                .with_help("or head the columns with the names of the data"));
        }
        let (count, passes) = self.count(count, &pass, span)?;
        pass.actions.splice(0..0, self.load_parameters(passes, width)?);
        self.repeat(pass, count, passes, span);
        Ok(())
    }

    /// Takes the next value of each list that the parts mention.
    fn read_row(&mut self, body: &[Part]) -> Compiled {
        for (datum, span) in mentions(body) {
            let has_list = |name: &str| name != REGISTER && self.inputs.named.contains_key(name);
            if matches!(datum, Datum::Name(_)) && datum.name().is_some_and(has_list) {
                self.lone_operand(datum, span)?;
            }
        }
        Ok(())
    }

    fn pass(&mut self, compile: impl FnOnce(&mut Self) -> Compiled) -> Compiled<Pass> {
        let (actions, reads, fetched) =
            (take(&mut self.actions), take(&mut self.reads), self.fetched.clone());
        self.depth += 1;
        compile(self)?;
        self.depth -= 1;
        self.fetched = fetched;
        Ok(Pass {
            actions: replace(&mut self.actions, actions),
            reads: replace(&mut self.reads, reads),
        })
    }

    /// The count of a repeated part, and its value, which matters only if a pass reads data.
    fn count(
        &mut self,
        count: Option<Operand>,
        pass: &Pass,
        span: Span,
    ) -> Compiled<(Operand, u64)> {
        let Some(count) = count else {
            if self.depth > 0 {
                return Err(Diagnostic::error(
                    span,
                    "an inner iteration needs its number of passes",
                ));
            }
            let passes = pass
                .reads
                .iter()
                .map(|(&stream, &width)| self.left_in(stream).div_ceil(width))
                .max();
            // A λ that has no data at all fails in its first pass, with the place.
            let passes = passes.unwrap_or(1).max(1);
            return Ok(((Source::Value((passes as i64).into()), span), passes));
        };
        let known = match &count.0 {
            Source::Value(value) => Some(value),
            Source::Cell(cell) => {
                let (name, first) = &self.code.cells[*cell];
                first.as_ref().filter(|_| !self.assigned.contains(name)).map(|(value, _)| value)
            }
            _ => None,
        };
        match known {
            Some(value) => Ok((count.clone(), code::passes(value, span)?)),
            None if pass.reads.is_empty() || !self.code.missing.is_empty() => Ok((count, 1)),
            None => Err(Diagnostic::error(
                span,
                "passes that read data must be counted by a number or a constant",
            )),
        }
    }

    fn position(&self, stream: usize) -> u64 {
        [&self.positions, &self.reads]
            .iter()
            .filter_map(|it| it.get(&stream))
            .fold(0, |sum, &it| sum.saturating_add(it))
    }

    fn left_in(&self, stream: usize) -> u64 {
        let position = self.position(stream);
        let end = match stream {
            TAPE => self.tape.end_after(position as usize),
            _ => self.code.streams[stream].values.len(),
        };
        (end as u64).saturating_sub(position)
    }

    fn repeat(&mut self, pass: Pass, count: Operand, passes: u64, span: Span) {
        self.emit(Action::Begin { count, length: pass.actions.len() }, span);
        self.actions.extend(pass.actions);
        self.emit(Action::End, span);
        for (stream, width) in pass.reads.into_iter().filter(|_| passes > 0) {
            let reads = self.reads.entry(stream).or_default();
            *reads = reads.saturating_add(width.saturating_mul(passes));
        }
    }
}

/// Whether a part takes the result of the pass before, of the iteration just around it.
fn uses_register(part: &Part) -> bool {
    let is_register = |datum: &Datum| *datum == Datum::Carried || datum.name() == Some(REGISTER);
    match &part.kind {
        Kind::Formula(formula) => leaves(formula).any(is_register),
        Kind::Iteration(inner, _) => inner.start.iter().chain(&inner.count).any(is_register),
        Kind::Lambda(..) => false,
    }
}

//! Gives a program other data: `--set` and `--data`.

use rustc_hash::FxHashSet;

use super::{Built, Reader, lines, parse};
use crate::address::program::{
    Assumption, Cells, Declaration, DeclarationKind, Expr, Name, NamesAsValues, Program, Property,
    TRANSLATE_AGAIN, work_names,
};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// Applies the header lines in `text`, which lies at `span`.
///
/// Each takes the place of the line that sets the same thing. A name that the program does not
/// have is refused, so that a slip is never silently ignored.
pub fn override_header(
    program: &mut Program,
    text: &str,
    span: Span,
) -> Result<(), Vec<Diagnostic>> {
    takes_other_data(program, span)?;
    let known_names = program.names.count();
    let work_names = work_names(program);
    let mut errors = Vec::new();
    let lines = lines::split(text, span, &mut errors).lines;
    if lines.is_empty() && errors.is_empty() {
        errors.push(not_data(span.part(0..0)));
    }
    let mut declarations = Vec::new();
    let mut reader = Reader::new(program);
    for line in lines {
        reader.line = line.span;
        if line.too_deep
            || !parse::starts_header(&line.text)
            || parse::starts_assumption(&line.text)
        {
            errors.push(not_data(line.span));
        } else {
            match reader.header_line(&line.text, line.comments) {
                Ok(mut read) => declarations.append(&mut read),
                Err(error) => errors.push(error),
            }
        }
    }
    for declaration in declarations {
        let checked = check_work_names(program, &declaration, &work_names);
        keep_apart(program, &declaration);
        errors.extend(checked.and_then(|()| replace(program, declaration, known_names)).err());
    }
    errors.truncate(limits::ERRORS);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// Refuses the data at `span` for a dump that is on its way to a machine.
pub(super) fn takes_other_data(program: &Program, span: Span) -> Built<()> {
    let mut lines = program.header.assumptions.iter();
    let Some(line) = lines.find(|line| line.assumption == Assumption::FinalData) else {
        return Ok(());
    };
    Err(Diagnostic::error(span, "this translation holds its data, and takes no others")
        .with_related(line.span, "the translation relies on this")
        .with_help(TRANSLATE_AGAIN))
}

/// Nearly every translation takes two plain cells for different ones, so none has a line to say it.
fn keep_apart(program: &mut Program, new: &Declaration) {
    if let DeclarationKind::Array(array) = &new.kind
        && array.place.is_some()
        && program.header.is_translated()
        && program.header.arrays().all(|old| old.name != array.name)
        && !NamesAsValues::in_lines(program).names.contains(&array.name)
    {
        let cell = vec![Cells::Sequence(array.name)];
        program.header.assume(Assumption::Property(Property::Apart, cell));
    }
}

fn not_data(span: Span) -> Diagnostic {
    Diagnostic::error(span, "expected a constant, the contents of a cell or an array")
        .with_help("write it as in a header: `n = 5`, `'a = 3, 1, 2` or `array x(9)`")
}

pub(super) fn no_such_cell(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("the program has no cell `{name}`"))
}

fn replace(program: &mut Program, new: Declaration, known_names: usize) -> Built<()> {
    use DeclarationKind::{Array, Constant, Contents};
    let subject = match &new.kind {
        Constant { name, .. } => Some(*name),
        Array(array) => Some(array.name),
        Contents { address, .. } => {
            check_names(program, address, known_names)?;
            address.sequence()
        }
        _ => return Err(not_data(new.span)),
    };
    if let Some(name) = subject {
        check_subject(program, name, &new, known_names)?;
    }
    let same = |old: &DeclarationKind| match (old, &new.kind) {
        (Constant { name: old, .. }, Constant { name: new, .. }) => old == new,
        (Array(old), Array(new)) => old.name == new.name,
        (Contents { address: old, .. }, Contents { address: new, .. }) => old == new,
        _ => false,
    };
    // A later line for a cell wins, so the new one goes last if one below the old may overlap it.
    let header = &program.header;
    let below = || header.kinds().skip_while(|old| !same(old)).skip(1);
    let concrete = header.numbers();
    if below().any(|later| may_overlap(&concrete, later, &new.kind)) {
        program.header.retain(|old| !same(old));
    }
    match program.header.declarations.iter_mut().find(|old| same(&old.kind)) {
        Some(old) => (old.kind, old.span) = (new.kind, new.span),
        None => program.header.declare(new.kind, new.span),
    }
    Ok(())
}

/// Whether two lines may fill one cell. Only those for sequences that lie apart cannot.
fn may_overlap(concrete: &FxHashSet<Name>, one: &DeclarationKind, other: &DeclarationKind) -> bool {
    use DeclarationKind::Contents;
    let (Contents { address: one, .. }, Contents { address: other, .. }) = (one, other) else {
        return false;
    };
    let is_concrete = |name: Name| concrete.contains(&name);
    one.sequence()
        .zip(other.sequence())
        .is_none_or(|(one, other)| one == other || (is_concrete(other) && is_concrete(one)))
}

/// Refuses data for a work cell, which would be lost, and data that points at one.
fn check_work_names(program: &Program, new: &Declaration, ours: &FxHashSet<Name>) -> Built<()> {
    let DeclarationKind::Contents { address, values } = &new.kind else { return Ok(()) };
    let mut found = None;
    for expression in std::iter::once(address).chain(values) {
        expression.walk(&mut |part| {
            let name = part.as_name().filter(|name| ours.contains(name));
            found = found.or(name.map(|name| (&program.names[name], part.span)));
        });
    }
    found.map_or(Ok(()), |(name, span)| {
        let message = format!("in this style `{name}` counts as a work name of the translator");
        Err(Diagnostic::error(span, message)
            .with_help("if it is yours, write this line in the program's header"))
    })
}

/// Refuses an unknown name inside an address, as in `'(zz + 1)`.
fn check_names(program: &Program, address: &Expr, known_names: usize) -> Built<()> {
    let mut unknown = None;
    address.operands(&mut |operand| {
        operand.walk(&mut |part| {
            let name = part.sequence().filter(|name| name.index() >= known_names);
            unknown = unknown.or(name.map(|name| (name, part.span)));
        });
    });
    unknown.map_or(Ok(()), |(name, span)| Err(no_such_cell(&program.names[name], span)))
}

fn check_subject(
    program: &Program,
    name: Name,
    new: &Declaration,
    known_names: usize,
) -> Built<()> {
    let text = &program.names[name];
    let error = |message| Err(Diagnostic::error(new.span, message));
    let sets_constant = matches!(new.kind, DeclarationKind::Constant { .. });
    let is_constant = program.header.kinds().any(
        |kind| matches!(kind, DeclarationKind::Constant { name: constant, .. } if *constant == name),
    );
    // A translation may have dropped it.
    let missing = |error: Diagnostic| match program.header.is_translated() {
        true => error.with_help(format!("if a pass has removed it, {TRANSLATE_AGAIN}")),
        false => error,
    };
    match (name.index() < known_names, is_constant, sets_constant) {
        (false, _, true) => error(format!("the program has no constant `{text}`")).map_err(missing),
        (false, _, false) => Err(missing(no_such_cell(text, new.span))),
        (true, false, true) => error(format!("`{text}` is not a constant of the program"))
            .map_err(|error| error.with_help(format!("to fill the cell, write `'{text} = …`"))),
        (true, true, false) => error(format!("`{text}` is a constant, not a cell"))
            .map_err(|error| error.with_help(format!("leave out the stroke: `{text} = …`"))),
        _ => Ok(()),
    }
}

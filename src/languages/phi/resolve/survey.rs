//! Finds the variables: which algorithms share each, and how wide it is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Meaning, Scope};
use super::{Resolver, bits};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::phi::bits::Bits;
use crate::languages::phi::model::{self, Slice};
use crate::languages::phi::syntax::tree::{Algorithm, Name, Value, Variable};

/// What the text says about the width of a name.
#[derive(Clone, Copy)]
struct Usage<'f> {
    /// Its first spelling.
    name: &'f Name,
    declared: Option<(u32, Span)>,
    /// The highest bit that is mentioned, plus one.
    mentioned: Option<(u32, Span)>,
    /// Likewise, in the list of inputs.
    as_input: Option<(u32, Span)>,
}

/// The algorithm whose own a name is, unless it is shared.
type Key<'f> = (Option<usize>, &'f str);

impl<'f> Resolver<'f> {
    /// Makes the variables of the model, and for each algorithm a scope that lacks only its parts.
    pub(super) fn survey(&mut self) -> Vec<Scope<'f>> {
        let algorithms = &self.file.algorithms;
        let shared: FxHashSet<_> = algorithms.iter().flat_map(shared_names).collect();
        let mut usages: FxHashMap<Key, Usage> = FxHashMap::default();
        let (mut scopes, mut keys) = (Vec::new(), Vec::new());
        for (index, algorithm) in algorithms.iter().enumerate() {
            let mut scope = Scope::default();
            for usage in self.own_variables(algorithm, &mut scope) {
                let name = usage.name.key.as_str();
                let key = ((!shared.contains(name)).then_some(index), name);
                self.merge(usages.entry(key).or_insert(usage), usage);
                keys.push((index, key));
            }
            scopes.push(scope);
        }
        let mut namesakes: FxHashMap<&str, usize> = FxHashMap::default();
        usages.keys().for_each(|(_, name)| *namesakes.entry(name).or_default() += 1);
        let (mut meanings, mut total) = (FxHashMap::default(), 0);
        for (index, key @ (owner, name)) in keys {
            let meaning = meanings.entry(key).or_insert_with(|| {
                let owner = owner.filter(|_| namesakes[name] > 1);
                self.make_variable(usages[&key], owner, &mut total)
            });
            scopes[index].names.insert(name, meaning.clone());
        }
        scopes
    }

    /// Puts the constants into the scope, and returns the usages of variables.
    fn own_variables(&mut self, algorithm: &'f Algorithm, scope: &mut Scope<'f>) -> Vec<Usage<'f>> {
        let mut usages: FxHashMap<&str, Usage> = FxHashMap::default();
        let declarations = algorithm.variables.iter().map(|variable| (variable, true));
        let input_spans: FxHashSet<_> = algorithm.inputs.iter().map(|input| input.span).collect();
        for (variable, is_declared) in declarations.chain(mentions(algorithm).map(|it| (it, false)))
        {
            let is_start = algorithm.start.as_ref().is_some_and(|it| it.span == variable.span);
            let width = variable.range.map(|range| range.last + 1).or(is_start.then_some(1));
            let mentioned = width.map(|width| (width, variable.span));
            let declared = mentioned.filter(|_| is_declared);
            let as_input = mentioned.filter(|_| input_spans.contains(&variable.span));
            let usage = Usage { name: &variable.name, declared, mentioned, as_input };
            self.merge(usages.entry(&variable.name.key).or_insert(usage), usage);
        }
        let inputs: FxHashSet<_> =
            algorithm.start.iter().chain(&algorithm.inputs).map(key).collect();
        for (constant, value) in &algorithm.constants {
            let meaning = match usages.remove(key(constant)) {
                Some(usage) if !inputs.contains(key(constant)) => self.constant(usage, value),
                _ => self.error(constant.span, format!("`{}` is listed twice", constant.name)),
            };
            scope.names.insert(key(constant), meaning.unwrap_or(Meaning::Wrong));
        }
        let stored: FxHashSet<_> = listed(algorithm).chain(assigned(algorithm)).map(key).collect();
        usages.retain(|name, usage| usage.name.numeral().is_none() || stored.contains(name));
        let parts: FxHashSet<_> = algorithm.parts.iter().map(|(part, _)| key(part)).collect();
        usages.retain(|name, _| !parts.contains(name));
        let is_known = |name: &str| {
            stored.contains(name) || scope.names.contains_key(name) || parts.contains(name)
        };
        let is_negation =
            |name: &&str| !is_known(name) && name.strip_prefix("НЕ ").is_some_and(is_known);
        let negations: Vec<_> = usages.extract_if(|name, _| is_negation(name)).collect();
        for (name, usage) in negations {
            let error = Diagnostic::error(usage.name.span, "`НЕ` can only start a source");
            self.found
                .push(error.with_help("expressions do not nest: assign this to a variable first"));
            scope.names.insert(name, Meaning::Wrong);
        }
        let mut usages: Vec<_> = usages.into_values().collect();
        usages.sort_by_key(|usage| usage.name.span);
        usages
    }

    fn merge(&mut self, known: &mut Usage<'f>, new: Usage<'f>) {
        if let (Some((one, first)), Some((other, span))) = (known.declared, new.declared)
            && one != other
        {
            let message = format!("`{}` is declared again, with {}", new.name, bits(other));
            let error = Diagnostic::error(span, message);
            self.found.push(error.with_related(first, format!("here it has {}", bits(one))));
        }
        known.declared = known.declared.or(new.declared);
        known.mentioned = known.mentioned.max(new.mentioned);
        known.as_input = known.as_input.max(new.as_input);
    }

    fn constant(&mut self, usage: Usage, value: &Value) -> Option<Meaning> {
        let name = usage.name;
        let width = value.bits.width();
        let reading = Bits::parse(&name.key, 8).map(|reading| reading.resized(width));
        if reading.is_some_and(|reading| reading.as_ref() != Some(&value.bits)) {
            let message = format!("the constant `{name}` differs from the octal number {name}");
            let warning = Diagnostic::warning(name.span.to(value.span), message);
            self.found.push(warning.with_note("a value of only 0 and 1 is binary"));
        }
        let Some(width) = usage.width() else { return Some(Meaning::Unsized(value.bits.clone())) };
        Some(Meaning::Constant(self.fitted(&value.bits, width, &value.text, value.span)?))
    }

    fn make_variable(&mut self, usage: Usage, owner: Option<usize>, total: &mut u64) -> Meaning {
        let Usage { name, declared, .. } = usage;
        let width = match usage.width() {
            _ if declared.is_none() && self.is_damaged(name) => return Meaning::Wrong,
            None => return Meaning::Widthless,
            Some(width) => width,
        };
        self.found.extend(usage.widened_input());
        *total += u64::from(width);
        if *total > limits::PHI_STORE_BITS {
            self.found.push(limits::too_many_bits(name.span, "variables"));
            return Meaning::Wrong;
        }
        self.model.variables.push(model::Variable {
            name: owner.map_or_else(|| name.to_string(), |owner| format!("{}.{name}", owner + 1)),
            width,
            initial: Bits::zero(width),
            is_input: false,
            is_register: false,
            span: name.span,
        });
        Meaning::Slice(Slice { variable: self.model.variables.len() - 1, first: 0, width })
    }
}

impl Usage<'_> {
    fn width(self) -> Option<u32> {
        self.declared.or(self.mentioned).map(|(width, _)| width)
    }

    /// The range of an input looks like a declaration, and is none.
    fn widened_input(self) -> Option<Diagnostic> {
        let ((width, widest), (listed, input)) = self.mentioned.zip(self.as_input)?;
        (self.declared.is_none() && width > listed).then(|| {
            let message = format!("this gives the input `{}` {}", self.name, bits(width));
            Diagnostic::warning(widest, message)
                .with_related(input, format!("here it has {}", bits(listed)))
                .with_help("declare its bits in `ПЕРЕМЕННЫЕ`")
        })
    }
}

fn key(variable: &Variable) -> &str {
    &variable.name.key
}

/// The inputs and the outputs. A part stands for its variable.
fn shared_names(algorithm: &Algorithm) -> Vec<&str> {
    let mut roots = FxHashMap::default();
    for (part, whole) in &algorithm.parts {
        roots.insert(key(part), roots.get(key(whole)).copied().unwrap_or(key(whole)));
    }
    let ports = algorithm.start.iter().chain(&algorithm.inputs).chain(&algorithm.outputs);
    ports.map(key).map(|name| roots.get(name).copied().unwrap_or(name)).collect()
}

fn listed(algorithm: &Algorithm) -> impl Iterator<Item = &Variable> {
    let Algorithm { variables, parts, registers, start, inputs, outputs, .. } = algorithm;
    let wholes = parts.iter().map(|(_, whole)| whole);
    variables.iter().chain(wholes).chain(registers).chain(start).chain(inputs).chain(outputs)
}

fn assigned(algorithm: &Algorithm) -> impl Iterator<Item = &Variable> {
    algorithm.operators.iter().flat_map(|operator| operator.action.destinations())
}

fn mentions(algorithm: &Algorithm) -> impl Iterator<Item = &Variable> {
    let fixed = algorithm.renamings.iter().flat_map(|renaming| {
        let is_formal = |it: &Variable| renaming.new.arguments.iter().any(|f| key(f) == key(it));
        renaming.meaning.arguments.iter().filter(move |argument| !is_formal(argument))
    });
    let sources = algorithm.operators.iter().filter_map(|operator| operator.action.source());
    let constants = algorithm.constants.iter().map(|(constant, _)| constant);
    let operands = sources.flat_map(|source| source.operands());
    let mut all: Vec<_> = listed(algorithm).chain(constants).chain(fixed).collect();
    all.extend(operands.chain(assigned(algorithm)));
    all.sort_by_key(|variable| variable.span);
    all.into_iter()
}

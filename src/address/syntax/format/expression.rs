//! Respells expressions. The spellings differ in shape too: `√x²` is `sqrt(x ^ 2)`.

use super::tokens::{Kind, Tokenizer};
use crate::address::program::{Function, Operation, Operator};
use crate::address::syntax::read::{Node, Rule, function, operation, sign_operation};
use crate::address::syntax::superscript::{lowered, raised};

/// The highest rank that is written with strokes.
const MOST_STROKES: usize = 9;

/// The nodes of an expression that are still to be written.
type Run<'r, 'a> = &'r [Node<'a>];

impl<'a> Tokenizer<'a> {
    pub(super) fn run(&mut self, node: Node<'a>) {
        let is_searched = node.rule() == Rule::searched;
        let nodes: Vec<_> = node.children().collect();
        let mut rest = &nodes[..];
        if is_searched {
            return self.term(rest, true);
        }
        let is_label = nodes.iter().all(|node| match node.rule() {
            Rule::words | Rule::number => true,
            _ => is_operator(node, Operator::Compose),
        });
        self.operand(&mut rest);
        while let Some(sign) = rest.split_off_first() {
            self.spaced_if(!is_label, |this| this.sign(sign));
            self.operand(&mut rest);
        }
    }

    fn spaced_if(&mut self, is_spaced: bool, write: impl FnOnce(&mut Self)) {
        if is_spaced {
            self.space();
            write(self);
            self.space();
        } else {
            write(self);
        }
    }

    pub(super) fn sign(&mut self, node: &Node<'a>) {
        let (written, operation) = (node.as_str(), sign_operation(node));
        let is_circled = matches!(operation, Operation::Operator(operator) if operator.circled() == Some(written));
        let spellings = operation.spellings();
        let book = if is_circled { written } else { spellings[0] };
        self.replace(node, Kind::Sign, self.either(book, spellings[1]));
    }

    pub(super) fn function_name(&mut self, node: &Node<'a>) {
        let name = match function(node.as_str()) {
            Function::Sqrt => "sqrt",
            other => self.either(other.spellings()[0], other.spellings()[1]),
        };
        self.replace(node, Kind::Keyword, name);
    }

    /// All that a prefix would govern: prefixes, a term and its powers.
    fn operand(&mut self, rest: &mut Run<'_, 'a>) {
        if let Some(prefix) = rest.first().filter(|first| first.rule() == Rule::prefix) {
            *rest = &rest[1..];
            return self.prefixed(prefix, rest);
        }
        let (term, after) =
            rest.split_at(rest.iter().take_while(|node| is_stroke(node)).count() + 1);
        let count = after.iter().take_while(|node| node.rule() == Rule::exponent).count();
        let (exponents, after) = after.split_at(count);
        let power = after.first().filter(|sign| is_operator(sign, Operator::Power));
        *rest = after;
        // `^` groups to the right, and raised exponents to the left.
        let powers = count + usize::from(power.is_some());
        let brackets = if self.is_book() { 0 } else { powers.saturating_sub(1) };
        for _ in 0..brackets {
            let start = term[0].start();
            self.put(Kind::Sign, "(", start..start);
        }
        self.term(term, powers > 0);
        for (index, exponent) in exponents.iter().enumerate() {
            self.exponent(exponent, index > 0);
            if index < brackets {
                self.insert(Kind::Sign, ")");
            }
        }
        if let Some(sign) = power {
            *rest = &rest[1..];
            self.power(sign, count == 0, rest);
        }
    }

    fn exponent(&mut self, exponent: &Node<'a>, follows_another: bool) {
        if self.is_book() {
            if follows_another {
                self.space();
            }
            return self.replace(exponent, Kind::Sign, exponent.as_str());
        }
        self.spaced_if(true, |this| this.insert(Kind::Sign, "^"));
        self.replace(exponent, Kind::Number, lowered(exponent.as_str()));
    }

    fn power(&mut self, sign: &Node<'a>, may_raise: bool, rest: &mut Run<'_, 'a>) {
        let is_whole_operand = rest
            .get(1)
            .is_none_or(|next| next.rule() == Rule::sign && !is_operator(next, Operator::Power));
        match rest[0].as_str().as_bytes() {
            [b'2'..=b'9'] if self.manner.raises_exponents && may_raise && is_whole_operand => {
                self.replace(&rest[0], Kind::Sign, raised(rest[0].as_str()));
                *rest = &rest[1..];
            }
            _ => {
                self.spaced_if(true, |this| this.sign(sign));
                self.operand(rest);
            }
        }
    }

    fn prefixed(&mut self, prefix: &Node<'a>, rest: &mut Run<'_, 'a>) {
        if operation(prefix).is_some() {
            self.sign(prefix);
            return self.operand(rest);
        }
        let function = function(prefix.as_str());
        let book = if function == Function::Not { "¬" } else { prefix.as_str() };
        self.replace(prefix, Kind::Sign, self.either(book, function.spellings()[1]));
        match (function, self.is_book()) {
            (Function::Not, false) => {
                self.space();
                self.operand(rest);
            }
            (Function::Not, true) => self.operand(rest),
            (Function::Sqrt, true) => {
                self.operand(rest);
                self.insert(Kind::GroupEnd, "");
            }
            (_, true) => {
                self.space();
                self.operand(rest);
            }
            (_, false) if is_lone_bracket(rest) => self.operand(rest),
            (_, false) => {
                self.insert(Kind::Sign, "(");
                self.operand(rest);
                self.insert(Kind::Sign, ")");
            }
        }
    }

    /// Strokes and what stands under them. Where it `is_held`, a prefix would bind too loosely.
    fn term(&mut self, term: Run<'_, 'a>, is_held: bool) {
        let Some((primary, strokes)) = term.split_last() else { return };
        self.strokes(strokes);
        match primary.rule() {
            Rule::bars if !self.is_book() => {
                let [inside] = primary.first_parts();
                self.enclose(primary, &["abs", "("], inside, ")");
            }
            Rule::function if self.is_book() => {
                self.book_function(primary, is_held || !strokes.is_empty());
            }
            _ => self.node(primary.clone()),
        }
    }

    fn book_function(&mut self, node: &Node<'a>, is_held: bool) {
        let [name, inside] = node.first_parts();
        let has_bars = |inner: Node| match inner.rule() {
            Rule::function_name => inner.as_str() == "abs",
            rule => rule == Rule::bars,
        };
        match function(name.as_str()) {
            Function::Abs if !inside.descendants().any(has_bars) => {
                self.enclose(node, &["|"], inside, "|");
            }
            Function::Sqrt if !is_held => {
                match is_simple(&inside) {
                    true => self.enclose(node, &["√"], inside, ""),
                    false => self.enclose(node, &["√", "("], inside, ")"),
                }
                self.insert(Kind::GroupEnd, "");
            }
            _ => self.compound(node.clone()),
        }
    }

    /// Writes `node` as its `inside` between other signs.
    fn enclose(&mut self, node: &Node, opening: &[&'a str], inside: Node<'a>, closing: &'a str) {
        opening.iter().for_each(|&sign| self.put(Kind::Sign, sign, node.start()..node.start()));
        self.run(inside);
        if !closing.is_empty() {
            self.put(Kind::Sign, closing, node.end() - 1..node.end());
        }
    }

    fn strokes(&mut self, strokes: Run<'_, 'a>) {
        let total: Option<usize> = strokes.iter().map(small_rank).sum();
        if let (Some(first), Some(rank @ ..=MOST_STROKES)) = (strokes.first(), total) {
            let is_raised = self.is_book() && rank > 1;
            let text = if is_raised { raised(&rank.to_string()) } else { "'".repeat(rank) };
            return self.replace(first, Kind::Sign, text);
        }
        for (index, stroke) in strokes.iter().enumerate() {
            match (stroke.rule(), small_rank(stroke)) {
                (Rule::rank, _) if self.is_book() => {
                    if index > 0 && strokes[index - 1].rule() == Rule::rank {
                        self.space();
                    }
                    self.replace(stroke, Kind::Sign, stroke.as_str());
                }
                (_, Some(rank)) => self.replace(stroke, Kind::Sign, "'".repeat(rank)),
                (Rule::rank, None) => {
                    self.replace(stroke, Kind::Sign, format!("`{}`", lowered(stroke.as_str())));
                }
                _ => self.compound(stroke.clone()),
            }
        }
    }
}

fn is_operator(node: &Node, operator: Operator) -> bool {
    node.rule() == Rule::sign && operator.spellings().contains(&node.as_str())
}

fn is_stroke(node: &Node) -> bool {
    matches!(node.rule(), Rule::rank | Rule::computed_rank) || small_rank(node).is_some()
}

fn small_rank(node: &Node) -> Option<usize> {
    match node.rule() {
        Rule::single_stroke => Some(1),
        Rule::double_stroke => Some(2),
        Rule::triple_stroke => Some(3),
        Rule::rank => {
            lowered(node.as_str()).parse().ok().filter(|n| (1..=MOST_STROKES).contains(n))
        }
        _ => None,
    }
}

/// Whether the operand that starts a run is just `(…)`.
fn is_lone_bracket(run: Run) -> bool {
    let is_power = |next: &Node| next.rule() != Rule::sign || is_operator(next, Operator::Power);
    run[0].rule() == Rule::bracket
        && run[0].children().all(|part| part.rule() != Rule::name)
        && !run.get(1).is_some_and(is_power)
}

/// Whether an expression is a number or stands under a stroke, and so needs no brackets anywhere.
fn is_simple(expression: &Node) -> bool {
    let nodes: Vec<_> = expression.children().collect();
    match &nodes[..] {
        [only] => only.rule() == Rule::number,
        [strokes @ .., last] => last.rule() == Rule::words && strokes.iter().all(is_stroke),
        [] => false,
    }
}

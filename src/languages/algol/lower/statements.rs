//! Statements (Revised Report, §4).

use super::super::tree::{Statement, StatementKind};
use super::Lowering;

impl<'t> Lowering<'_, 't> {
    pub(super) fn statement(&mut self, statement: &'t Statement) {
        for label in &statement.labels {
            self.at(label.span, |this| this.place_label(this.table.at(label.span)));
        }
        self.release_temporaries();
        self.at(statement.span, |this| match &statement.kind {
            StatementKind::Dummy => {}
            StatementKind::Assign(variables, value) => {
                this.on_one_line(|this| this.assign_expression(variables, value));
            }
            StatementKind::Goto(designator) => this.go_to(designator),
            StatementKind::Call(call) => {
                let (name, arguments) =
                    call.as_call().expect("the checks allow no other statement");
                this.freeing_words(|this| this.call(name, arguments, None));
            }
            StatementKind::If { .. } => this.conditional_statement(statement),
            StatementKind::For { variable, elements, body } => {
                this.for_statement(variable, elements, body);
            }
            StatementKind::Block(declarations, statements) => this.block(declarations, statements),
            StatementKind::Shift { chain, is_leftward, count } => {
                this.freeing_words(|this| this.shift(chain, *is_leftward, count));
            }
            StatementKind::Send { value, address } => {
                this.freeing_words(|this| this.send_in(value, address));
            }
        });
    }

    fn conditional_statement(&mut self, statement: &'t Statement) {
        let (mut arms, mut rest) = (Vec::new(), Some(statement));
        while let Some(Statement {
            labels,
            kind: StatementKind::If { condition, then, otherwise },
            ..
        }) = rest
            && (arms.is_empty() || labels.is_empty())
        {
            arms.push((condition, &**then));
            rest = otherwise.as_deref();
        }
        self.cases(arms, rest, Self::statement);
    }
}

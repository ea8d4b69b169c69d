//! `adres pawlak plan`.

use clap::Args;
use serde_json::json;

use super::formula::{Values, Written};
use crate::base::diagnostics::Diagnostic;
use crate::base::text::counted;
use crate::languages::pawlak::machines::table::Table;
use crate::languages::pawlak::{Batch, NodeId, Order, Tree, Value};
use crate::shell::cli::session::{Done, Session};

/// The operations of the largest tree that is drawn. A drawing grows with the square of the depth.
const DRAWN: usize = 250;

#[derive(Args)]
pub struct Plan {
    #[command(flatten)]
    written: Written,

    /// The arithmetic units of the simultaneous schedule [default: the fewest that lose no time]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    units: Option<u32>,

    #[command(flatten)]
    values: Values,
}

pub fn plan(arguments: &Plan, session: &mut Session) -> Done {
    let batch = arguments.written.batch(&arguments.values, session)?;
    for (index, formula) in batch.formulas.iter().enumerate() {
        let tree = &formula.tree;
        let orders = Order::ALL.map(|order| (order.to_string(), tree.schedule(order)));
        let orders: Vec<_> =
            orders.into_iter().chain([("min".to_owned(), tree.least_schedule())]).collect();
        session.print(if index > 0 { "\n" } else { "" })?;
        session.print(&drawing(tree, &orders))?;
        let steps = Steps::new(tree, &batch);
        sequential(&steps, &orders, session)?;
        simultaneous(
            &steps,
            arguments.units.map_or_else(|| tree.units_needed(), |it| it as usize),
            session,
        )?;
    }
    Ok(())
}

/// The tree, with the number of each operation in each order.
fn drawing(tree: &Tree, orders: &[(String, Vec<NodeId>)]) -> String {
    if tree.operation_count() > DRAWN {
        return format!("A tree of more than {DRAWN} operations is not drawn.\n");
    }
    let mut table = Table::new(["Tree"].into_iter().chain(orders.iter().map(|(name, _)| &**name)));
    for (id, line) in tree.draw() {
        let numbers = orders
            .iter()
            .filter_map(|(_, schedule)| schedule.iter().rev().position(|&it| it == id));
        table.row([line].into_iter().chain(numbers.map(|index| (index + 1).to_string())));
    }
    table.to_string()
}

fn sequential(steps: &Steps, orders: &[(String, Vec<NodeId>)], session: &mut Session) -> Done {
    let mut table = Table::new(["Order", "Peak", "Schedule"]);
    for (name, schedule) in orders {
        let cells = steps.tree.work_cells(schedule);
        let (peak, texts) = (cells.iter().max().unwrap_or(&0), steps.texts(schedule, &cells));
        if session.json.is_some() {
            session.list("orders", json!({ "order": name, "peak": peak, "schedule": texts }));
        }
        table.row([name.clone(), peak.to_string(), texts.join(", ")]);
    }
    session.print(&format!("\n{table}"))
}

fn simultaneous(steps: &Steps, units: usize, session: &mut Session) -> Done {
    let schedule = steps.tree.simultaneous(units);
    let cells = steps.tree.work_cells(&schedule.concat());
    let heading = format!("Simultaneous, on {}", counted(units, "unit"));
    let mut table = Table::new(["Step", &heading]);
    for (index, step) in schedule.iter().enumerate() {
        let texts = steps.texts(step, &cells);
        if session.json.is_some() {
            session.list("simultaneous", json!(texts));
        }
        table.row([(index + 1).to_string(), texts.join(", ")]);
    }
    session.print(&format!("\n{table}"))
}

/// Shows operations by their values as the book does, or else by their work cells.
struct Steps<'a> {
    tree: &'a Tree,
    values: Option<Vec<Value>>,
}

impl<'a> Steps<'a> {
    fn new(tree: &'a Tree, batch: &Batch) -> Self {
        let value = |id, datum: &_| {
            batch.value(datum).ok_or_else(|| Diagnostic::error(tree.span(id), "no value"))
        };
        // The numbers of a long formula may be as long as the formula.
        Self {
            tree,
            values: (tree.operation_count() <= DRAWN).then(|| tree.values(value).ok()).flatten(),
        }
    }

    fn texts(&self, operations: &[NodeId], cells: &[usize]) -> Vec<String> {
        let argument = |id: NodeId| match (&self.values, self.tree.datum(id)) {
            (Some(values), _) => values[id].literal(),
            (None, Some(datum)) => datum.to_string(),
            (None, None) => format!("r{}", cells[id]),
        };
        let text = |&id: &NodeId| {
            let [left, right] = self.tree.arguments(id)?.map(argument);
            let operation = format!("{left}{}{right}", self.tree.node(id));
            Some(if self.values.is_some() {
                operation
            } else {
                format!("{operation} ⇒ r{}", cells[id])
            })
        };
        operations.iter().filter_map(text).collect()
    }
}

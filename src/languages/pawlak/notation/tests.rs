//! Seeded properties of the notations, on trees whose operations do not commute.

use crate::base::diagnostics::Span;
use crate::languages::pawlak::samples::random_trees;
use crate::languages::pawlak::{
    Datum, Dialect, Form, Formula, Node, Notation, Operator, Order, Place, Tree, TreeBuilder,
    Value, check_values, f, f_prime, k,
};

fn read(text: &str, dialect: Dialect, form: Form) -> Formula {
    let span = Span { start: 1, end: 1 + text.len() as u32 };
    Formula::read(text, span, dialect, Some(form))
        .unwrap_or_else(|error| panic!("{dialect} {text}: {error:?}"))
}

/// Equal for equal trees, however their nodes are laid out.
fn shape(tree: &Tree) -> Vec<String> {
    tree.postfix().into_iter().map(|id| tree.node(id).to_string()).collect()
}

fn trees() -> impl Iterator<Item = Tree> {
    random_trees(1965, 300, 0..14)
}

#[test]
fn every_notation_round_trips_with_names_and_values() {
    let name = |text: &str| Datum::Name(text.into());
    let value = |text| Datum::Value(Value::parse(text).unwrap());
    let alphabets = [
        vec![name("a"), name("b"), Datum::Parameter("c".into())],
        vec![value("0"), value("1"), value("7")],
        vec![name("x"), value("1"), value("2")],
        vec![name("x1"), name("rate"), name("y"), value("12"), value("3")],
        vec![value("-3"), value("2.5"), value("1/3"), value("4"), value("1e30")],
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for (sample, alphabet) in trees().zip(alphabets.iter().cycle()) {
        let mut tree = sample.clone();
        for (id, _) in sample.leaves() {
            tree.set_datum(id, alphabet[random.usize(..alphabet.len())].clone());
        }
        for dialect in Dialect::all() {
            let text = tree.write(dialect, Form::Symbolic);
            assert_eq!(
                shape(&read(&text, dialect, Form::Symbolic).tree),
                shape(&tree),
                "{dialect} {text}"
            );
        }
    }
}

#[test]
fn every_simplified_text_and_its_tape_give_the_tree_back() {
    for tree in trees() {
        for dialect in Dialect::all() {
            let bare = read(&tree.write(dialect, Form::Simplified), dialect, Form::Simplified).tree;
            let mut filled = bare.clone();
            for ((id, _), (_, datum)) in bare.data(dialect).into_iter().zip(tree.data(dialect)) {
                filled.set_datum(id, datum.clone());
            }
            assert_eq!(shape(&filled), shape(&tree), "{dialect}");
        }
    }
}

#[test]
fn the_counting_functions_find_what_the_tree_says() {
    let in_order = |notation| Dialect { notation, order: Order::W };
    for tree in trees() {
        for dialect in Dialect::all() {
            let values = check_values(&tree.symbols(dialect), dialect);
            assert!(values[0] == 0 || values[values.len() - 1] == 0, "{dialect}");
        }
        for id in tree.schedule(Order::W) {
            let reached = |notation, start, function: fn(&_, usize) -> Vec<i64>| {
                let (layout, symbols) =
                    (tree.layout(in_order(notation)), tree.symbols(in_order(notation)));
                let start = layout.iter().position(|&place| place == start).unwrap();
                layout[start + function(&symbols[..], start).len() - 1]
            };
            assert_eq!(reached(Notation::Basic, Place::Operation(id), f), Place::Partial(id));
            assert_eq!(reached(Notation::Bracketed, Place::Open(id), k), Place::Operation(id));
            let right = tree.arguments(id).unwrap()[1];
            assert_eq!(reached(Notation::Lukasiewicz, Place::Operation(id), f_prime).node(), right);
        }
    }
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let mut builder = TreeBuilder::default();
    let mut root = builder.datum(Datum::Next, Span::NONE);
    for _ in 0..30_000 {
        let leaf = builder.datum(Datum::Next, Span::NONE);
        root = builder.operation(Operator::Subtract, leaf, root, Span::NONE);
    }
    let tree = builder.finish();
    for dialect in Dialect::all().filter(|dialect| !dialect.order.is_transverse()) {
        let back = read(&tree.write(dialect, Form::Simplified), dialect, Form::Simplified).tree;
        assert_eq!(back.depths().into_iter().max(), Some(30_000));
    }
}

/// The least peak of all legal orders, by trying each of them.
fn least_peak(tree: &Tree, done: &mut Vec<usize>) -> usize {
    let is_known = |id: usize, done: &[usize]| tree.datum(id).is_some() || done.contains(&id);
    let mut least = None;
    for id in 0..tree.size() {
        if let Node::Operation { left, right, .. } = *tree.node(id)
            && !done.contains(&id)
            && is_known(left, done)
            && is_known(right, done)
        {
            done.push(id);
            least = least.into_iter().chain([least_peak(tree, done)]).min();
            done.pop();
        }
    }
    least.unwrap_or_else(|| tree.work_cells(done).into_iter().max().unwrap())
}

#[test]
fn no_order_needs_less_storage_than_min() {
    for tree in trees().filter(|tree| tree.operation_count() <= 8) {
        let peak = tree.work_cells(&tree.least_schedule()).into_iter().max();
        assert_eq!(peak, Some(least_peak(&tree, &mut Vec::new())));
    }
}

#[test]
fn the_units_needed_are_the_fewest_that_lose_no_time() {
    for tree in trees() {
        let (units, levels) = (tree.units_needed(), tree.depths().into_iter().max().unwrap());
        assert_eq!(tree.simultaneous(units).len(), levels);
        assert!(units == 1 || tree.simultaneous(units - 1).len() > levels);
    }
}

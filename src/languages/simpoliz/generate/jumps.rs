//! Drops idle jumps, idle labels and dead code, and leaves at most one label on a syllable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Draft, Id, Statement, Tree};
use crate::address::program::Relation;
use crate::languages::simpoliz::operation::Operation;

/// Each relation, with its operations on integers and on reals.
const COMPARISONS: [(Relation, [Operation; 2]); 6] = [
    (Relation::Equal, [Operation::IEqual, Operation::REqual]),
    (Relation::NotEqual, [Operation::INEqual, Operation::RNEqual]),
    (Relation::Less, [Operation::ILess, Operation::RLess]),
    (Relation::GreaterOrEqual, [Operation::INLess, Operation::RNLess]),
    (Relation::Greater, [Operation::IMore, Operation::RMore]),
    (Relation::LessOrEqual, [Operation::INMore, Operation::RNMore]),
];

/// The operations that test the opposite of a relation, on integers and on reals.
pub fn negations(relation: Relation) -> [Operation; 2] {
    let row = COMPARISONS.into_iter().find(|row| row.0 == relation.negated());
    row.expect("SIMPOLIZ has all six relations").1
}

pub fn straighten(draft: &mut Draft) {
    merge_labels(draft);
    stop_at_once(draft);
    let mut used = FxHashSet::default();
    for statement in std::mem::take(&mut draft.statements) {
        if let Statement::Mark(label) = statement {
            skip_to(label, &mut draft.statements);
        }
        draft.statements.push(statement);
    }
    for statement in &draft.statements {
        let Statement::Do(tree, _) = statement else { continue };
        tree.walk(&mut |node| {
            if let Tree::Address(id) = *node {
                used.insert(id);
            }
        });
    }
    let mut is_reached = true;
    draft.statements.retain(|statement| match statement {
        Statement::Mark(label) => {
            is_reached |= used.contains(label);
            used.contains(label)
        }
        Statement::Do(tree, _) => {
            let goes_on = !matches!(tree, Tree::Apply(Operation::GoTo | Operation::Stop, _));
            let next = is_reached && goes_on;
            std::mem::replace(&mut is_reached, next)
        }
    });
    merge_labels(draft);
}

/// Makes each jump to a stop a stop.
fn stop_at_once(draft: &mut Draft) {
    let stop = Tree::Apply(Operation::Stop, Vec::new());
    let Some(jump) = draft.statements.windows(2).find_map(|pair| match pair {
        [Statement::Mark(label), Statement::Do(tree, _)] if *tree == stop => {
            Some(Tree::Address(*label).then(Operation::GoTo))
        }
        _ => None,
    }) else {
        return;
    };
    for statement in &mut draft.statements {
        if let Statement::Do(tree, _) = statement
            && *tree == jump
        {
            *tree = stop.clone();
        }
    }
}

/// Shortens the code before a label: a jump to it, or a branch to it over a jump.
fn skip_to(label: Id, before: &mut Vec<Statement>) {
    let [.., earlier, Statement::Do(Tree::Apply(Operation::GoTo, target), _)] = &mut before[..]
    else {
        return;
    };
    if target[0] == Tree::Address(label) {
        before.pop();
    } else if let Statement::Do(Tree::Apply(Operation::Else, operands), _) = earlier
        && let [Tree::Apply(comparison, _), otherwise] = &mut operands[..]
        && *otherwise == Tree::Address(label)
        && let Some(opposite) = opposite(*comparison)
    {
        (*comparison, *otherwise) = (opposite, target[0].clone());
        before.pop();
    }
}

fn opposite(comparison: Operation) -> Option<Operation> {
    COMPARISONS.iter().find_map(|(relation, operations)| {
        let kind = operations.iter().position(|&operation| operation == comparison)?;
        Some(negations(*relation)[kind])
    })
}

fn merge_labels(draft: &mut Draft) {
    let mut aliases = FxHashMap::default();
    draft.statements.dedup_by(|later, earlier| match (later, earlier) {
        (Statement::Mark(later), Statement::Mark(earlier)) => {
            aliases.insert(*later, *earlier);
            true
        }
        _ => false,
    });
    let mut rename = |leaf| match leaf {
        Tree::Address(id) => Tree::Address(*aliases.get(&id).unwrap_or(&id)),
        other => other,
    };
    for statement in &mut draft.statements {
        if let Statement::Do(tree, _) = statement {
            *tree = std::mem::replace(tree, Tree::Whole(0)).map_leaves(&mut rename);
        }
    }
}

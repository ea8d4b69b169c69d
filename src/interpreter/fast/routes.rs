//! Where control comes to rest after the steps that only pass it on.

use crate::interpreter::code::{Action, Code, Test};

/// How many such steps are looked through. They may form a ring.
const LONGEST: usize = 16;

#[derive(Clone, Copy)]
pub struct Route {
    /// A step that does some work, unless the way to one is too long.
    pub end: usize,
    /// How many of the steps on the way count.
    pub steps: i32,
}

impl Route {
    pub fn from(code: &Code, start: usize) -> Self {
        let mut route = Self { end: start, steps: 0 };
        for _ in 0..LONGEST {
            let Some(end) = passes_to(code, route.end) else { break };
            route = Self { end, steps: route.steps + i32::from(code.steps[route.end].counts) };
        }
        route
    }
}

/// The step after one that does nothing but pass control on.
pub fn passes_to(code: &Code, step: usize) -> Option<usize> {
    match code.steps.get(step)?.action {
        _ if code.leaves_source(step) => None,
        Action::Go(spot) => Some(code.spots[spot]),
        Action::Unless(Test::Always, _) => Some(step + 1),
        _ => None,
    }
}

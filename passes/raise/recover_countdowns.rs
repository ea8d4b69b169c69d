//! Gives the era style the loops that it has: those that count down to 0 by 1 or 2.
//! ```text --to era -O0
//! 9 ⇒ i       │ Ц{9 (-1) 0 ⇒ i} done1
//! M ... Пч 'i │ Пч 'i
//! 'i - 1 ⇒ i  │ done1 ...
//! P{'i ≥ 0} M │
//! ```

use super::recover_loops::recover;
use crate::address::program::Loop;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "recover-countdowns",
    summary: "writes a loop for each cycle that counts down to 0",
    removes: &[],
    run: Run::Infallible(|program| recover(program, Loop::counts_down)),
};

//! Gives the era style the loops that it has: those that count down to 0 by 1 or 2.

use super::recover_loops::recover;
use crate::address::program::Loop;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "recover-countdowns",
    summary: "writes a loop for each cycle that counts down to 0",
    removes: &[],
    run: Run::Plain(|program| {
        recover(program, Loop::counts_down);
        Ok(())
    }),
};

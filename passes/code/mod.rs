//! From a machine style to typed code.

pub mod routines;

//! What looks at programs and at their translations.

pub mod check;
pub mod debug;
pub mod drawing;
pub mod examples;
pub mod explore;
pub mod fixture;
pub mod lint;
pub mod lsp;
pub mod verify;

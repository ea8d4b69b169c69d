//! What looks at programs and at their translations.

pub mod debug;
pub mod drawing;
pub mod examples;
pub mod explore;
pub mod lint;
pub mod lsp;
pub mod verify;

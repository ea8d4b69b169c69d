//! The historical machines: emulators, images and code generators.

mod legend;
mod plan;

//! The historical machines: emulators, images and code generators.

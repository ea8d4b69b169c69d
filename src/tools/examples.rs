//! The example programs that are built into the binary.
//!
//! This is the one list of them: `adres examples` and the explorer's editor both take it from here.

/// A program of `fixtures/examples/` that runs as it stands.
pub struct Example {
    /// The name of its file, without `.adr`.
    pub name: &'static str,
    pub summary: &'static str,
    pub text: &'static str,
}

macro_rules! example {
    ($name:literal, $summary:literal) => {
        Example {
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../../fixtures/examples/", $name, ".adr")),
        }
    };
}

/// The simpler ones come first.
pub const EXAMPLES: &[Example] = &[
    example!("pointers", "reads and writes through a cell that holds an address"),
    example!("linked-list", "inserts into a sorted list, removes from it and reverses it"),
    example!("table-search", "finds a value in a table in three ways"),
    example!("postfix-interpreter", "evaluates postfix formulas, by Pawlak's method"),
    example!("queens", "places n queens, by recursion"),
    example!("gauss", "solves linear equations, with rows reached through their addresses"),
    example!("least-squares", "fits a parabola, with the built-in library"),
    example!("production-plan", "finds the output that a list of orders needs"),
    example!("linear-programming", "finds the best plan within limits, by the simplex method"),
    example!("equipment-loading", "schedules the work of a shop"),
];

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::fs;

    use super::EXAMPLES;

    #[test]
    fn every_program_of_the_folder_is_listed() {
        let files = fs::read_dir("fixtures/examples").unwrap();
        let files = files.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let programs: BTreeSet<_> = files.filter(|file| file.ends_with(".adr")).collect();
        let listed = EXAMPLES.iter().map(|example| format!("{}.adr", example.name));
        assert_eq!(listed.collect::<BTreeSet<_>>(), programs);
    }
}

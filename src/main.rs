//! The `adres` command.

/// Passes walk trees of small nodes again and again, and this allocator keeps those close together.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    adres::command_line()
}

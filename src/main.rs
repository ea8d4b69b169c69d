//! The `adres` command.

fn main() -> std::process::ExitCode {
    adres::command_line()
}

//! The `gcsweep` command.

#[cfg(target_os = "linux")]
mod huge_pages;

fn main() -> std::process::ExitCode {
    gcsweep::command_line()
}

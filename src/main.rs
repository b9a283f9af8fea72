//! The `gcsweep` command.

mod allocator;

fn main() -> std::process::ExitCode {
    allocator::report_other_failures();
    gcsweep::command_line()
}

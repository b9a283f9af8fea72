//! Generates shell completions and the manual page from the definitions of the arguments.

use std::io::Write;

use anyhow::Result;
use clap::CommandFactory;
use clap_mangen::Man;

use super::commands::Cli;
use crate::output::{Destination, OutputTarget};

const EXIT_STATUS: &str = "\
.SH \"EXIT STATUS\"
0 for success, also when nothing is found; 1 for a fault in an input or an output; 2 for a usage error.
";

fn print(text: &[u8]) -> Result<()> {
    Destination::open(&OutputTarget::Stdout)?.write_whole(text)?;
    Ok(())
}

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gcsweep", &mut script);
    print(&script)
}

/// Prints one page, with a section for each command.
pub fn man_page() -> Result<()> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let man = Man::new(cli.clone());
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    for command in cli.get_subcommands() {
        let man = Man::new(command.clone());
        let mut section = Vec::new();
        man.render_synopsis_section(&mut section)?;
        man.render_description_section(&mut section)?;
        man.render_options_section(&mut section)?;
        writeln!(page, ".SH \"GCSWEEP {}\"", command.get_name().to_uppercase())?;
        page.extend(String::from_utf8(section)?.replace(".SH ", ".SS ").bytes());
        let examples = command.get_after_help().unwrap_or_default().to_string();
        let examples = examples.replace("Examples:\n", "").replace('-', "\\-");
        writeln!(page, ".SS EXAMPLES\n.nf\n{examples}\n.fi")?;
    }
    page.extend(EXIT_STATUS.bytes());
    print(&page)
}

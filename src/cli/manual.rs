//! `atomgen completions` and `atomgen man`, from the same definition as the arguments.

use clap::CommandFactory;
use clap_mangen::Man;

use super::{Cli, Outcome};
use crate::files;

pub(super) fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "atomgen", &mut script);
    Ok(files::print(&[&script])?)
}

/// One page, with a section for each command.
pub(super) fn man() -> Outcome {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let mut render = || -> std::io::Result<()> {
        Man::new(command.clone()).render(&mut page)?;
        for subcommand in command.get_subcommands() {
            let (man, mut part) = (Man::new(subcommand.clone()), Vec::new());
            man.render_synopsis_section(&mut part)?;
            man.render_description_section(&mut part)?;
            man.render_options_section(&mut part)?;
            page.extend(
                format!(".SH \"ATOMGEN {}\"\n", subcommand.get_name().to_uppercase()).bytes(),
            );
            page.extend(String::from_utf8_lossy(&part).replace("\n.SH ", "\n.SS ").bytes());
        }
        Ok(())
    };
    render().map_err(|cause| files::unwritable("<stdout>".as_ref(), &cause))?;
    Ok(files::print(&[&page])?)
}

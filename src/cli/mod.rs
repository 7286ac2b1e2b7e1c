//! The command line: arguments, one file for each command, and printing.

mod adopt;
mod build;
mod check;
mod github;
mod human;
mod init;
mod list;
mod manual;
mod merge;
mod preview;
mod printer;
mod progress;
mod secure;
mod site_arguments;
mod streams;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use printer::{Format, Printer};

use crate::diagnostic::Failure;

/// Atom, RSS and JSON feeds for static sites: always valid, with ids that never change
#[derive(Parser)]
#[command(
    name = "atomgen",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  atomgen build ./site          write ./site/feed.atom
  atomgen list ./site           see which files are in the feed, and why not
  atomgen init --switch         take over the feeds that the site publishes today
  atomgen check feed.atom       validate any Atom document

The exit status is 0 for success, 1 for a fault in the input and 2 for a wrong call."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// How messages are written to standard error
    #[arg(
        long,
        global = true,
        value_enum,
        value_name = "FORMAT",
        default_value = "human",
        help_heading = "Messages"
    )]
    message_format: Format,

    /// Leave out warnings, notes and the summary
    #[arg(short, long, global = true, help_heading = "Messages")]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    Build(build::Arguments),
    Init(init::Arguments),
    List(list::Arguments),
    Adopt(adopt::Arguments),
    Check(check::Arguments),
    Merge(merge::Arguments),
    Preview(preview::Arguments),
    /// Sign a feed or entry document (RFC 4287 §5.1)
    #[command(after_help = "Example:\n  atomgen sign feed.atom --key private.pem -o signed.atom")]
    Sign(secure::SignArguments),
    /// Verify a document's signatures against one key
    #[command(after_help = "Example:\n  atomgen verify signed.atom --key certificate.pem")]
    Verify(secure::InputArguments),
    /// Encrypt a document for the holder of a key (RFC 4287 §5.2)
    #[command(
        after_help = "Example:\n  atomgen encrypt signed.atom --key certificate.pem -o secret.xml"
    )]
    Encrypt(secure::RewriteArguments),
    /// Decrypt a document
    #[command(
        after_help = "Example:\n  atomgen decrypt secret.xml --key private.pem -o signed.atom"
    )]
    Decrypt(secure::RewriteArguments),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  \
        atomgen completions bash > ~/.local/share/bash-completion/completions/atomgen")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  atomgen man | man -l -")]
    Man,
}

/// How a command ends. A failure's diagnostics have not been printed yet.
type Outcome = Result<(), Failure>;

/// The whole program, for the binary. It is no part of the library's interface.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let printer = &Printer::new(cli.message_format, cli.quiet);
    let outcome = match cli.command {
        Command::Build(arguments) => build::run(arguments, printer),
        Command::Init(arguments) => init::run(&arguments, printer),
        Command::List(arguments) => list::run(arguments, printer),
        Command::Adopt(arguments) => adopt::run(arguments, printer),
        Command::Check(arguments) => check::run(&arguments, printer),
        Command::Merge(arguments) => merge::run(arguments, printer),
        Command::Preview(arguments) => preview::run(&arguments, printer),
        Command::Sign(arguments) => secure::sign(&arguments, printer),
        Command::Verify(arguments) => secure::verify(&arguments, printer),
        Command::Encrypt(arguments) => secure::encrypt(&arguments, printer),
        Command::Decrypt(arguments) => secure::decrypt(&arguments, printer),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            printer.report(&failure.diagnostics);
            ExitCode::FAILURE
        }
    }
}

/// For clap: a value that cannot be used is a wrong call.
fn usable<T>(parsed: Result<T, crate::Diagnostic>) -> Result<T, String> {
    parsed.map_err(|fault| format!("{}; {}", fault.message(), fault.help().unwrap_or_default()))
}

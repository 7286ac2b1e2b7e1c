//! The `atomgen` command.

fn main() -> std::process::ExitCode {
    atomgen::run()
}

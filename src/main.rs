//! The `stillplot` command.

fn main() -> std::process::ExitCode {
    stillplot::cli::main()
}

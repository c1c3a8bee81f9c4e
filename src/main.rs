//! The `dokulab` program.

fn main() -> std::process::ExitCode {
    dokulab::main()
}

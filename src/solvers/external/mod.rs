//! Any program that reads DIMACS, run from an argument list and never through a shell.

mod output;
mod presets;
mod process;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};

use regex::Regex;
use serde_json::Value as Json;

use self::presets::PRESETS;
use self::process::{Bounds, Ending};
use super::interface::{Answer, Limits, Method, Outcome, ProcessReport, SatSolver, Stop};
use super::options::Options;
use crate::error::{Error, Result, Under, refuse};
use crate::formats::dimacs;
use crate::random::sha256;
use crate::sat::{Encoding, Formula, Model};

/// So that a program that hangs costs one row even when no timeout is stated.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(600);
/// Output beyond this, and what a model needs, is a flood.
const OUTPUT_BYTES: u64 = 16 << 20;
const STDERR_KEPT: usize = 2_000;

struct External {
    program: PathBuf,
    arguments: Vec<String>,
    patterns: Vec<(String, Regex)>,
    memory_bytes: Option<u64>,
    version: String,
}

pub fn build(options: &mut Options) -> Result<Method> {
    let preset = options.optional_choice("preset", &PRESETS)?;
    let (command, key) = match (options.structured("command"), preset) {
        (Some(command), _) => (words(command).under("command")?, "command"),
        (None, Some(preset)) => {
            (preset.command.iter().map(|&word| word.to_owned()).collect(), "preset")
        }
        (None, None) => refuse!("solver `external` needs a `preset` or a `command`"),
    };
    let mut patterns: Vec<(&str, &str)> =
        preset.map_or(Vec::new(), |preset| preset.patterns.to_vec());
    if let Some(stated) = options.structured("patterns") {
        let pairs = stated
            .as_object()
            .and_then(|map| map.iter().map(|(k, v)| Some((&**k, v.as_str()?))).collect());
        let pairs: Vec<_> = pairs.ok_or(
            Error::input("`patterns` must map names to regular expressions").under("patterns"),
        )?;
        patterns.retain(|own| pairs.iter().all(|stated| stated.0 != own.0));
        patterns.extend(pairs);
    }
    let compiled = patterns
        .iter()
        .map(|&(name, text)| Ok((name.to_owned(), output::pattern(text).under(name)?)));
    let compiled = compiled.collect::<Result<_>>().under("patterns")?;
    let memory_bytes =
        options.optional_count("memory_mb", None)?.map(|mb| mb.saturating_mul(1 << 20));
    let program = find_program(&command[0], options).under(key)?;

    // The program, and any script among its arguments, are known by their content.
    let mut identity = format!("{command:?} {patterns:?}").into_bytes();
    identity.extend(fs::read(&program).map_err(|cause| Error::reading(&program, cause))?);
    let mut arguments = command[1..].to_vec();
    for argument in &mut arguments {
        let path = options.path(argument);
        if path.is_file() {
            identity.extend(fs::read(&path).map_err(|cause| Error::reading(&path, cause))?);
            *argument = path.to_string_lossy().into_owned();
        }
    }
    if !arguments.iter().any(|argument| argument.contains("{input}")) {
        arguments.push("{input}".into());
    }
    let version = sha256(&identity)[..16].to_owned();
    let external = External { program, arguments, patterns: compiled, memory_bytes, version };
    Ok(Method::Formula(Arc::new(external), Encoding::Minimal))
}

/// A list of arguments, or one string split at spaces and quotes, with nothing expanded.
fn words(command: &Json) -> Result<Vec<String>> {
    let word = |json: &Json| crate::value::Value::from_json(json).map(|word| word.to_string());
    let words = match command {
        Json::Array(list) => list.iter().map(word).collect(),
        other => word(other).and_then(|text| shlex::split(&text)),
    };
    words.filter(|words| !words.is_empty()).ok_or_else(|| {
        Error::input("`command` must be a program and its arguments")
            .help(r#"for example [kissat, -q, "{input}"]"#)
    })
}

fn find_program(name: &str, options: &Options) -> Result<PathBuf> {
    let is_program = |path: &PathBuf| {
        path.metadata().is_ok_and(|m| m.is_file() && m.permissions().mode() & 0o111 != 0)
    };
    let found = if name.contains('/') {
        Some(options.path(name)).filter(is_program)
    } else {
        let folders = std::env::var_os("PATH").unwrap_or_default();
        std::env::split_paths(&folders).map(|folder| folder.join(name)).find(is_program)
    };
    found.ok_or_else(|| {
        Error::input(format!("program `{name}` was not found, or is not executable"))
            .help("install it and put it on the PATH, or give its path in `command`")
    })
}

impl External {
    fn run(&self, formula: &Formula, seed: u64, limits: &Limits) -> io::Result<Outcome<Model>> {
        let folder = tempfile::Builder::new().prefix("dokulab-").tempdir()?;
        let [input, result, stdout, stderr] =
            ["input.cnf", "result", "stdout", "stderr"].map(|n| folder.path().join(n));
        let mut file = BufWriter::new(File::create(&input)?);
        dimacs::write(&mut file, formula)?;
        file.flush()?;

        let mut command = Command::new(&self.program);
        for argument in &self.arguments {
            let argument = argument.replace("{seed}", &(seed % (i32::MAX as u64) + 1).to_string());
            let argument = argument.replace("{output}", &result.to_string_lossy());
            command.arg(argument.replace("{input}", &input.to_string_lossy()));
        }
        command.stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
        let output_bytes = OUTPUT_BYTES + 12 * formula.variables() as u64;
        let bounds = Bounds {
            deadline: limits.deadline.unwrap_or(Instant::now() + DEFAULT_TIMEOUT),
            memory_bytes: self.memory_bytes,
            output_bytes,
            outputs: [&result, &stdout, &stderr],
        };
        let finished = process::run(command, &bounds)?;

        let read = |path: &Path| output::read_text(path, output_bytes);
        let (result, stdout, stderr) = (read(&result), read(&stdout), read(&stderr));
        let answer = match finished.ending {
            Ending::Exited(status) => output::answer(status, &result, &stdout, formula.variables()),
            Ending::Late => Answer::Stopped(Stop::Timeout),
            Ending::OutOfMemory => Answer::Error("the program passed its memory limit".into()),
            Ending::Flooded => {
                Answer::Error(format!("the program wrote more than {output_bytes} bytes"))
            }
        };
        let capture = |(_, pattern): &(String, Regex)| {
            output::capture(pattern, &stdout).or(output::capture(pattern, &stderr))
        };
        let counters = self.patterns.iter().map(capture).collect();
        let stderr = stderr[stderr.ceil_char_boundary(stderr.len().saturating_sub(STDERR_KEPT))..]
            .trim()
            .to_owned();
        let process =
            ProcessReport { seconds: finished.seconds, cpu_seconds: finished.cpu_seconds, stderr };
        Ok(Outcome { answer, counters, trace: Vec::new(), process: Some(process) })
    }
}

impl SatSolver for External {
    fn counters(&self) -> Vec<String> {
        self.patterns.iter().map(|(name, _)| name.clone()).collect()
    }

    fn version(&self) -> String {
        self.version.clone()
    }

    fn solve(&self, formula: &Formula, seed: u64, limits: &Limits) -> Outcome<Model> {
        self.run(formula, seed, limits).unwrap_or_else(|cause| {
            Outcome::new(Answer::Error(format!("cannot run the program: {cause}")), &[])
        })
    }
}

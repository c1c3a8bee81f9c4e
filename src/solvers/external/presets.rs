//! Commands and counter patterns for well-known solvers.

pub struct Preset {
    pub command: &'static [&'static str],
    pub patterns: &'static [(&'static str, &'static str)],
}

pub const PRESETS: [(&str, &Preset); 3] =
    [("minisat", &MINISAT), ("cadical", &CADICAL), ("picosat", &PICOSAT)];

const MINISAT: Preset = Preset {
    command: &["minisat", "-no-pre", "{input}", "{output}"],
    patterns: &[
        ("restarts", r"^restarts\s*: (\d+)"),
        ("conflicts", r"^conflicts\s*: (\d+)"),
        ("decisions", r"^decisions\s*: (\d+)"),
        ("propagations", r"^propagations\s*: (\d+)"),
        ("conflict_literals", r"^conflict literals\s*: (\d+)"),
    ],
};

/// CaDiCaL leaves out a counter that is 0 unless it is verbose.
const CADICAL: Preset = Preset {
    command: &["cadical", "-v", "{input}"],
    patterns: &[
        ("conflicts", r"^c conflicts:\s+(\d+)"),
        ("decisions", r"^c decisions:\s+(\d+)"),
        ("propagations", r"^c propagations:\s+(\d+)"),
    ],
};

const PICOSAT: Preset = Preset {
    command: &["picosat", "-v", "{input}"],
    patterns: &[
        ("conflicts", r"^c (\d+) conflicts"),
        ("decisions", r"^c (\d+) decisions"),
        ("propagations", r"^c (\d+) propagations"),
    ],
};

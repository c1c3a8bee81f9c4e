//! Commands and counter patterns for well-known solvers.

pub struct Preset {
    pub command: &'static [&'static str],
    pub patterns: &'static [(&'static str, &'static str)],
}

pub const PRESETS: [(&str, &Preset); 5] = [
    ("minisat", &MINISAT),
    ("cadical", &CADICAL),
    ("picosat", &PICOSAT),
    ("cryptominisat", &CRYPTOMINISAT),
    ("sat4j", &SAT4J),
];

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

/// It rounds its propagations, as in `189K`, so they are left out.
const CRYPTOMINISAT: Preset = Preset {
    command: &["cryptominisat5", "{input}"],
    patterns: &[
        ("conflicts", r"^c conflicts\s*: (\d+)\s"),
        ("decisions", r"^c decisions\s*: (\d+)\s"),
    ],
};

/// Debian's `sat4j` is a link to this archive, and runs only where the kernel has been told of Java.
const SAT4J: Preset = Preset {
    command: &["java", "-jar", "/usr/share/java/org.ow2.sat4j.core.jar", "{input}"],
    patterns: &[
        ("conflicts", r"^c conflicts\s*: (\d+)"),
        ("decisions", r"^c decisions\s*: (\d+)"),
        ("propagations", r"^c propagations\s*: (\d+)"),
    ],
};

//! What made the runs: the program, the machines and the inputs.

use super::method::Entry;
use crate::spec::Spec;
use crate::store::{Manifest, Origin};
use crate::table::roles::describe;
use crate::value::Value;

pub fn provenance(spec: &Spec, manifest: &Manifest) -> Vec<Entry> {
    let mut entries = vec![
        (
            "Program".to_owned(),
            format!(
                "dokulab {}, results format {}",
                manifest.program_version, manifest.format_version
            ),
        ),
        ("Seed".to_owned(), spec.seed.to_string()),
    ];
    let only = [Origin { machine: manifest.machine.clone(), runs: manifest.planned_runs }];
    for Origin { machine, runs } in
        if manifest.machines.is_empty() { &only[..] } else { &manifest.machines }
    {
        let share = if manifest.machines.len() > 1 {
            format!(": {} runs", Value::from(*runs).rounded())
        } else {
            String::new()
        };
        entries.push((
            "Machine".to_owned(),
            format!(
                "{}, {}, {} cores, {} jobs{share}",
                machine.processor, machine.system, machine.cores, machine.jobs
            ),
        ));
    }
    let roles = manifest.roles.as_ref().filter(|_| manifest.analysed.is_some());
    entries.extend(roles.map(|schema| ("Columns".to_owned(), describe(schema))));
    let foreign = manifest.solvers.iter().filter(|solver| solver.config.is_program());
    entries.extend(foreign.map(|solver| {
        (solver.label.clone(), format!("program fingerprint {}", solver.config.version))
    }));
    entries.extend(
        manifest
            .inputs
            .iter()
            .take(20)
            .map(|(path, hash)| (path.clone(), format!("SHA-256 {hash}"))),
    );
    entries.extend(
        (manifest.inputs.len() > 20)
            .then(|| ("Other inputs".to_owned(), "listed in manifest.json".to_owned())),
    );
    entries
}

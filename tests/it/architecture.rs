//! Imports run one way.

use std::fs;

use crate::sandbox::repository;

#[test]
fn a_module_uses_only_those_declared_before_it() {
    let root = fs::read_to_string(repository("src/lib.rs")).unwrap();
    let order: Vec<&str> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(order.len() > 12);
    for (rank, module) in order.iter().enumerate() {
        let patterns = [format!("src/{module}.rs"), format!("src/{module}/**/*.rs")];
        for file in
            patterns.iter().flat_map(|pattern| glob::glob(&repository(pattern)).unwrap().flatten())
        {
            let text = fs::read_to_string(&file).unwrap();
            let later =
                order[rank + 1..].iter().find(|later| text.contains(&format!("crate::{later}::")));
            assert_eq!(later, None, "{file:?}");
        }
    }
}

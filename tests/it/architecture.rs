//! Imports run one way: between the modules of `src/lib.rs`, and between all files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree};

use crate::sandbox::repository;

type Path = Vec<String>;

/// The paths that one file names, from the crate's root. Its tests do not count.
struct Imports {
    module: Path,
    paths: Vec<Path>,
}

impl Imports {
    fn of(module: &[String], text: &str) -> Vec<Path> {
        let mut imports = Self { module: module.to_vec(), paths: Vec::new() };
        imports.visit_file(&syn::parse_file(text).unwrap());
        imports.paths
    }

    fn add(&mut self, written: &[String]) {
        let mut path = self.module.clone();
        for segment in written {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                _ => path.push(segment.clone()),
            }
        }
        self.paths.push(path);
    }

    fn add_tree(&mut self, prefix: &[String], tree: &UseTree) {
        let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.add_tree(&with(&path.ident), &path.tree),
            UseTree::Name(name) => self.add(&with(&name.ident)),
            UseTree::Rename(name) => self.add(&with(&name.ident)),
            UseTree::Glob(_) => self.add(prefix),
            UseTree::Group(group) => {
                group.items.iter().for_each(|item| self.add_tree(prefix, item))
            }
        }
    }
}

impl Visit<'_> for Imports {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_tree(&[], &item.tree);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        if item.ident != "tests" {
            self.module.push(item.ident.to_string());
            visit::visit_item_mod(self, item);
            self.module.pop();
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        self.add(&path.segments.iter().map(|segment| segment.ident.to_string()).collect::<Path>());
        visit::visit_path(self, path);
    }
}

/// For each file, the files that define what it names.
fn graph(sources: &[(String, String)]) -> BTreeMap<Path, BTreeSet<Path>> {
    let files: BTreeMap<Path, Vec<Path>> = sources
        .iter()
        .map(|(name, text)| {
            let module: Path =
                name.split('/').filter(|part| *part != "mod").map(String::from).collect();
            let paths = Imports::of(&module, text);
            (module, paths)
        })
        .collect();
    fn home(files: &BTreeMap<Path, Vec<Path>>, path: &[String]) -> Option<Path> {
        let depth = (1..=path.len()).rfind(|&depth| files.contains_key(&path[..depth]))?;
        let (file, name) = (&path[..depth], path.get(depth));
        let is_passed_on = |other: &&Path| {
            other.len() > depth + 1
                && other.starts_with(file)
                && other.last() == name
                && files.contains_key(&other[..=depth])
        };
        files[file]
            .iter()
            .find(is_passed_on)
            .map_or(Some(file.to_vec()), |other| home(files, other))
    }
    let edges = |(file, paths): (&Path, &Vec<Path>)| {
        (
            file.clone(),
            paths
                .iter()
                .filter_map(|path| home(&files, path))
                .filter(|home| home != file)
                .collect(),
        )
    };
    files.iter().map(edges).collect()
}

/// The files that lie on a circle.
fn circles(graph: BTreeMap<Path, BTreeSet<Path>>) -> Vec<String> {
    let reaches_itself = |file: &&Path| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![*file]);
        while let Some(current) = next.pop() {
            next.extend(graph[current].iter().filter(|used| seen.insert(*used)));
        }
        seen.contains(file)
    };
    graph.keys().filter(reaches_itself).map(|file| file.join("/")).collect()
}

fn sources() -> Vec<(String, String)> {
    let read = |path: std::path::PathBuf| {
        let name = path.strip_prefix(repository("src")).unwrap().with_extension("");
        (name.to_str().unwrap().to_owned(), fs::read_to_string(&path).unwrap())
    };
    let all = glob::glob(&repository("src/**/*.rs")).unwrap().flatten().map(read);
    all.filter(|(name, _)| !["lib", "main"].contains(&name.as_str()) && !name.contains("/tests"))
        .collect()
}

#[test]
fn a_module_uses_only_those_declared_before_it() {
    let root = fs::read_to_string(repository("src/lib.rs")).unwrap();
    let order: Vec<&str> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let rank = |file: &Path| order.iter().position(|module| *module == file[0]).unwrap();
    for (file, uses) in graph(&sources()) {
        assert_eq!(uses.iter().find(|used| rank(used) > rank(&file)), None, "{file:?}");
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(circles(graph(&sources())), [""; 0]);
}

#[test]
fn grouped_imports_inline_paths_and_names_that_are_passed_on_are_seen() {
    let sources = [
        ("a/mod", "mod b; mod c; pub use self::{b::B, c::C};"),
        ("a/b", "use crate::{d::{self}, a::{C}};"),
        ("a/c", "fn f() { super::b::g() }"),
        ("d", "#[cfg(test)] mod tests { use crate::a::B; }"),
    ];
    assert_eq!(
        circles(graph(&sources.map(|(name, text)| (name.into(), text.into())))),
        ["a/b", "a/c"]
    );
}

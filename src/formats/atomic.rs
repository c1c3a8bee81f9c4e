//! Output files that are either whole or untouched, and names that stay inside their folder.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::error::{Error, Result};

/// Fills a hidden file beside `path`, then renames it over `path`. Creates the folder.
pub fn replace(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let draft = path.with_file_name(format!(".{name}.{}.part", std::process::id()));
    let attempt = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut file = BufWriter::new(File::create(&draft)?);
        fill(&mut file)?;
        file.into_inner()?.sync_data()?;
        fs::rename(&draft, path)
    };
    attempt().map_err(|cause| {
        let _ = fs::remove_file(&draft);
        Error::writing(path, cause)
    })
}

pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    replace(path, |file| file.write_all(bytes.as_ref()))
}

/// Removes the drafts that a killed process left in `folder`.
pub fn remove_drafts(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry
            .file_name()
            .to_str()
            .is_some_and(|name| name.starts_with('.') && name.ends_with(".part"))
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// A file name for a user's `name`: anything but letters, digits, `_` and an inner `-` becomes `_`.
pub fn file_stem(name: &str) -> String {
    let safe = |(index, c): (usize, char)| {
        if c.is_alphanumeric() || (c == '-' && index > 0) { c } else { '_' }
    };
    let stem: String = name.chars().enumerate().map(safe).collect();
    if stem.is_empty() { "_".into() } else { stem[..stem.floor_char_boundary(150)].to_owned() }
}

//! Reading tables, and writing files whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use certsinc::rows::{Column, Reader, Row};

use crate::failure::{Failure, Outcome};

/// The rows of a file or of standard input. Its errors name the file.
pub struct Table {
    /// The file's name, for messages.
    pub name: String,
    pub reader: Reader<Box<dyn Read>>,
}

impl Table {
    /// Opens `path`, where `-` is standard input.
    pub fn open(path: &Path, columns: &[Column]) -> Outcome<Self> {
        let (name, input) = open(path)?;
        match Reader::new(input, columns) {
            Ok(reader) => Ok(Self { name, reader }),
            Err(error) => Err(Failure::from(error).within(name)),
        }
    }
}

impl Iterator for Table {
    type Item = Outcome<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        let row = self.reader.next()?;
        Some(row.map_err(|error| Failure::from(error).within(&self.name)))
    }
}

/// A name for messages, and the bytes of `path`, where `-` is standard input.
pub fn open(path: &Path) -> Outcome<(String, Box<dyn Read>)> {
    if path == Path::new("-") {
        return Ok(("standard input".into(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    match File::open(path) {
        Ok(file) => Ok((name, Box::new(file))),
        Err(error) => Err(Failure::bad_input(format!("cannot read {name}: {error}"))),
    }
}

/// Gives `path` these contents, or leaves it as it was. `-` is standard output.
pub fn write_whole(path: &Path, contents: &str) -> Outcome {
    if path == Path::new("-") {
        return crate::output::print(contents.trim_end());
    }
    replace(path, contents.as_bytes()).map_err(|error| {
        // The error's own text would name the temporary file.
        let cause = io::Error::from(error.kind());
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
            _ => cause.to_string(),
        };
        Failure::bad_input(format!("cannot write {}: {cause}", path.display()))
    })
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // Renaming over a device or a named pipe would destroy it.
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        return fs::write(path, contents);
    }
    // A link stays a link.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|p| !p.as_os_str().is_empty());
    // A file made in the ordinary way gets the user's usual permissions.
    let mut file = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), |path| {
        File::create_new(path)
    })?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.write_all(contents)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

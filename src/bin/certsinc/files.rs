//! Reading tables, and writing files whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use certsinc::Error;
use certsinc::rows::{Column, Options, Reader, Row};

use crate::failure::{self, Failure, Outcome};

/// `--columns`.
#[derive(clap::Args)]
pub struct Columns {
    /// The columns to read, by name or by number from 1: one for points, and t,value for values
    #[arg(long, value_name = "A,B")]
    columns: Vec<String>,
}

impl Columns {
    /// The lists for a file of points, or for one of values. Where a call reads both, a list of
    /// one is for the points.
    fn lists(&self, for_points: bool) -> impl Iterator<Item = &String> {
        self.columns
            .iter()
            .filter(move |list| list.contains(',') != for_points)
    }

    fn options(&self, for_points: bool) -> Options {
        Options::default().columns(self.lists(for_points).flat_map(|list| list.split(',')))
    }

    /// For a file of points.
    pub fn for_points(&self) -> Options {
        self.options(true)
    }

    /// For a file of two columns or more.
    pub fn for_values(&self) -> Options {
        self.options(false)
    }

    /// Refuses a list that none of the call's files would use.
    pub fn check(&self, has_points: bool, has_values: bool) -> Outcome {
        let unused = |for_points, has: bool| !has && self.lists(for_points).next().is_some();
        let cause = match (unused(true, has_points), unused(false, has_values)) {
            (false, false) => return Ok(()),
            _ if has_points => "a file of points has one column to read; give one name or number",
            _ if has_values => "give the column of t and that of the value, as in --columns 1,3",
            _ => "it chooses the columns of a file, and this call reads none",
        };
        Err(Failure::bad_input(cause).within("--columns"))
    }
}

/// The rows of a file or of standard input. Its errors name the file, and the reader's remarks go
/// to standard error.
pub struct Table {
    /// The file's name, for messages.
    pub name: String,
    reader: Reader<Box<dyn Read>>,
    quiet: bool,
}

impl Table {
    /// Opens `path`, where `-` is standard input.
    pub fn open(path: &Path, columns: &[Column], options: &Options) -> Outcome<Self> {
        Self::open_checked(path, columns, options, None)
    }

    /// The same, but if the input can be read twice, every row must first pass `check`.
    pub fn open_checked(
        path: &Path,
        columns: &[Column],
        options: &Options,
        check: Option<&dyn Fn(Row) -> Outcome>,
    ) -> Outcome<Self> {
        let (name, file) = open(path)?;
        let unread = |error: io::Error| Failure::bad_input(format!("cannot read {name}: {error}"));
        let start = |input: Box<dyn Read>, quiet: bool| -> Outcome<Self> {
            let reader = Reader::with_options(input, columns, options.clone());
            let reader = reader.map_err(|error| Failure::from(error).within(&name))?;
            let name = name.clone();
            let mut table = Self {
                name,
                reader,
                quiet,
            };
            table.remark();
            Ok(table)
        };
        let Some(mut file) = file else {
            return start(Box::new(io::stdin()), false);
        };
        let check = check.filter(|_| file.metadata().is_ok_and(|found| found.is_file()));
        if let Some(check) = check {
            let position = file.stream_position().map_err(unread)?;
            for row in start(Box::new(file.try_clone().map_err(unread)?), false)? {
                check(row?).map_err(|failure| failure.within(&name))?;
            }
            file.seek(SeekFrom::Start(position)).map_err(unread)?;
        }
        start(Box::new(file), check.is_some())
    }

    /// Hands all the rows to a part of the library.
    pub fn read<T>(
        mut self,
        take: impl FnOnce(&mut Reader<Box<dyn Read>>) -> certsinc::Result<T>,
    ) -> Outcome<T> {
        let taken = take(&mut self.reader);
        self.remark();
        taken.map_err(|error| match error {
            Error::Rows(_) | Error::Point(_) | Error::Invalid(_) => {
                Failure::from(error).within(&self.name)
            }
            _ => error.into(),
        })
    }

    fn remark(&mut self) {
        for remark in self.reader.take_remarks().iter().filter(|_| !self.quiet) {
            failure::note(format_args!("warning: {}: {remark}", self.name));
        }
    }
}

impl Iterator for Table {
    type Item = Outcome<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some(row) = self.reader.next() else {
            self.remark();
            return None;
        };
        Some(row.map_err(|error| Failure::from(error).within(&self.name)))
    }
}

/// A name for messages, and the file. Standard input is a file too where the system allows.
fn open(path: &Path) -> Outcome<(String, Option<File>)> {
    if path == Path::new("-") {
        #[cfg(unix)]
        let file = std::os::fd::AsFd::as_fd(&io::stdin())
            .try_clone_to_owned()
            .ok()
            .map(File::from);
        #[cfg(not(unix))]
        let file = None;
        return Ok(("standard input".into(), file));
    }
    let name = path.display().to_string();
    match File::open(path) {
        Ok(file) => Ok((name, Some(file))),
        Err(error) => Err(Failure::bad_input(format!("cannot read {name}: {error}"))),
    }
}

/// Gives `path` these contents, or leaves it as it was. `-` is standard output.
pub fn write_whole(path: &Path, contents: &str) -> Outcome {
    if path == Path::new("-") {
        return crate::output::print(contents.trim_end());
    }
    write_bytes(path, contents.as_bytes())
}

/// Gives the file `path` these contents, or leaves it as it was.
pub fn write_bytes(path: &Path, contents: &[u8]) -> Outcome {
    replace(path, contents).map_err(|error| {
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

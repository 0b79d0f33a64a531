//! Results to standard output or to a file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

const BUFFER_BYTES: usize = 64 << 10;

/// The files that are being written, and are not yet in their place. None is made or moved without this lock.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes what is half written, and lets no other file be begun or finished. The process must be about to exit.
#[cfg(all(unix, feature = "cli"))]
pub fn abandon_drafts() {
    let drafts = drafts();
    for draft in drafts.iter() {
        let _ = fs::remove_file(draft);
    }
    std::mem::forget(drafts);
}

/// A file is replaced whole or not at all. No file, or `-`, is standard output. A reader that closes the pipe early
/// is no error.
pub fn write_to(file: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let (name, written) = match file {
        Some(file) if file != Path::new("-") => (file, write_file(file, write)),
        _ => (Path::new("standard output"), buffered(io::stdout().lock(), write)),
    };
    match written {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Error::io("write", name, cause)),
        _ => Ok(()),
    }
}

/// [`write_to`] for a text that is complete already.
pub fn write_text(file: Option<&Path>, text: &str) -> Result<()> {
    write_to(file, |out| out.write_all(text.as_bytes()))
}

fn buffered(out: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    write(&mut out)?;
    out.flush()
}

fn write_file(file: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = file.metadata().ok();
    // A device or a pipe cannot be replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return buffered(File::create(file)?, write);
    }
    // A symbolic link stays, and the file that it leads to is replaced.
    let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
    let folder = match file.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    fs::create_dir_all(folder)?;
    let mut draft = begin_draft(folder)?;
    let mut written = buffered(draft.as_file_mut(), write);
    if let Some(existing) = existing {
        written = written.and_then(|()| draft.as_file().set_permissions(existing.permissions()));
    }
    let mut drafts = drafts();
    drafts.retain(|other| other != draft.path());
    written?;
    draft.persist(&file)?;
    Ok(())
}

fn begin_draft(folder: &Path) -> io::Result<NamedTempFile> {
    let mut drafts = drafts();
    // The draft is opened as any new file is, so that it gets the usual permissions and not a temporary file's.
    let draft = tempfile::Builder::new()
        .prefix(".apigraph-")
        .make_in(folder, |path| File::create_new(path))?;
    drafts.push(draft.path().to_owned());
    Ok(draft)
}

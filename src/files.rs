//! Writing files so that each is, at any moment, its old version or its new one.

use std::fs::{self, File};
use std::io::{self, IoSlice, Read, Write};
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;

const TEMPORARY: &str = ".atomgen-tmp";

/// Keeps other runs out of a folder until it is dropped. Where the system has no such lock, each
/// file is still replaced whole.
pub(crate) fn claim(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|handle| handle.lock().is_ok())
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether a file already holds exactly these pieces.
pub(crate) fn holds(path: &Path, pieces: &[&[u8]]) -> bool {
    let length: usize = pieces.iter().map(|piece| piece.len()).sum();
    if !fs::metadata(path).is_ok_and(|found| found.is_file() && found.len() == length as u64) {
        return false;
    }
    let Ok(file) = File::open(path) else { return false };
    let (mut file, mut buffer) = (io::BufReader::with_capacity(1 << 17, file), vec![0; 1 << 14]);
    pieces.iter().flat_map(|piece| piece.chunks(1 << 14)).all(|chunk| {
        file.read_exact(&mut buffer[..chunk.len()]).is_ok() && buffer[..chunk.len()] == *chunk
    })
}

/// Replaces a file unless it is unchanged, and says whether it did. With `durably` the bytes reach
/// the disk first, which only the lock needs: a feed can be built again.
pub(crate) fn replace(path: &Path, pieces: &[&[u8]], durably: bool) -> io::Result<bool> {
    if holds(path, pieces) {
        return Ok(false);
    }
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        // A device or a pipe, such as /dev/stdout, must not be renamed over.
        return write_all(&File::options().write(true).open(path)?, pieces).map(|()| true);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    fs::create_dir_all(folder_of(&path))?;
    let temporary = Temporary(folder_of(&path).join(format!(".{}{TEMPORARY}", unique_name(&path))));
    let file = File::create_new(&temporary.0)?;
    // This tells `sweep` that the file is in use.
    let _ = file.try_lock();
    write_all(&file, pieces)?;
    if let Some(existing) = existing {
        file.set_permissions(existing.permissions())?;
    }
    if durably {
        file.sync_all()?;
    }
    fs::rename(&temporary.0, &path).map(|()| true)
}

/// A name that no other run uses, also where process ids repeat, as they do in containers.
fn unique_name(path: &Path) -> String {
    format!("{:016x}", std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), path))
}

/// Straight from the pieces, since a buffer would copy a large feed once more.
fn write_all(mut to: impl Write, pieces: &[&[u8]]) -> io::Result<()> {
    let mut slices: Vec<_> =
        pieces.iter().filter(|piece| !piece.is_empty()).map(|piece| IoSlice::new(piece)).collect();
    let mut rest = &mut slices[..];
    while !rest.is_empty() {
        match to.write_vectored(&rest[..rest.len().min(1024)]) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(written) => IoSlice::advance_slices(&mut rest, written),
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
    to.flush()
}

/// Removes what a run that was killed has left in a folder.
pub(crate) fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_ours = entry
            .file_name()
            .to_str()
            .is_some_and(|name| name.starts_with('.') && name.ends_with(TEMPORARY));
        if is_ours
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok())
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

pub(crate) fn unwritable(path: &Path, cause: &io::Error) -> Diagnostic {
    Diagnostic::error("unwritable-file", format!("cannot write this file: {cause}"))
        .in_file(path)
        .with_help("check the path, the folder's permissions and the free space")
}

/// After a rename there is nothing left to remove.
struct Temporary(PathBuf);

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no fault.
pub(crate) fn print(pieces: &[&[u8]]) -> Result<(), Diagnostic> {
    match write_all(io::stdout().lock(), pieces) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(unwritable(Path::new("<stdout>"), &cause))
        }
        _ => Ok(()),
    }
}

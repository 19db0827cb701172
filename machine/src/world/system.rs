//! The real world, or as much of it as a program is allowed.

use super::{Reply, Request, Stream, World};
use rustc_hash::FxHashMap;
use std::fs::File;
use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Write};
use std::time::{Instant, SystemTime};

const CHUNK: usize = 64 * 1024;

#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub reads_files: bool,
    pub changes_files: bool,
    pub variables: bool,
    /// Without this, standard input is empty.
    pub input: bool,
    /// Without this, standard output and error are kept in memory.
    pub output: bool,
}

impl Access {
    pub const ALL: Access = Access {
        reads_files: true,
        changes_files: true,
        variables: true,
        input: true,
        output: true,
    };
    pub const NONE: Access = Access {
        reads_files: false,
        changes_files: false,
        variables: false,
        input: false,
        output: false,
    };
}

pub struct System {
    access: Access,
    files: FxHashMap<Stream, File>,
    began: Instant,
    /// Standard output and standard error, if they are kept.
    pub kept: [Vec<u8>; 2],
    /// The most bytes that are kept of each, and that a file read whole may have.
    most_bytes: usize,
}

impl System {
    pub fn new(access: Access, most_bytes: usize) -> System {
        let (files, kept) = Default::default();
        System { access, files, began: Instant::now(), kept, most_bytes }
    }

    fn file(&mut self, stream: Stream) -> io::Result<&mut File> {
        self.files.get_mut(&stream).ok_or_else(|| io::Error::other("the file is closed"))
    }

    fn open(&mut self, stream: Stream, file: File) -> io::Result<Reply> {
        if file.metadata()?.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        self.files.insert(stream, file);
        Ok(Reply::Done)
    }

    fn read(&mut self, stream: Stream) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match stream {
            // A line at a time, so that the REPL and the program can share it.
            Stream::INPUT if self.access.input => {
                io::stdin().lock().take(CHUNK as u64).read_until(b'\n', &mut bytes)?;
            }
            Stream::INPUT => {}
            _ => {
                bytes.resize(CHUNK, 0);
                let count = self.file(stream)?.read(&mut bytes)?;
                bytes.truncate(count);
            }
        }
        Ok(bytes)
    }
}

fn denied(what: &str) -> io::Error {
    io::Error::new(ErrorKind::PermissionDenied, format!("access to {what} is denied"))
}

impl World for System {
    fn ask(&mut self, request: Request) -> io::Result<Reply> {
        Ok(match request {
            Request::Read(stream) => Reply::Bytes(self.read(stream)?),
            Request::IsReady(stream) => Reply::Truth(
                stream != Stream::INPUT || !self.access.input || !io::stdin().is_terminal(),
            ),
            Request::Date => Reply::Time(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()),
            Request::Elapsed => Reply::Time(self.began.elapsed()),
            Request::Variables if !self.access.variables => return Err(denied("the environment")),
            Request::Variables => {
                let text = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
                Reply::Variables(std::env::vars_os().map(|(k, v)| (text(k), text(v))).collect())
            }
            _ if !self.access.reads_files => return Err(denied("files")),
            Request::OpenOutput(..) | Request::Delete(_) if !self.access.changes_files => {
                return Err(denied("change files"));
            }
            Request::OpenInput(path, stream) => self.open(stream, File::open(path)?)?,
            Request::OpenOutput(path, stream) => self.open(stream, File::create(path)?)?,
            Request::Contents(path) => {
                let (mut bytes, most) = (Vec::new(), self.most_bytes as u64);
                File::open(path)?.take(most.saturating_add(1)).read_to_end(&mut bytes)?;
                if bytes.len() > self.most_bytes {
                    return Err(ErrorKind::FileTooLarge.into());
                }
                Reply::Bytes(bytes)
            }
            Request::Exists(path) => Reply::Truth(path.exists()),
            Request::Delete(path) => std::fs::remove_file(path).map(|()| Reply::Done)?,
        })
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        match stream {
            Stream::OUTPUT | Stream::ERROR if !self.access.output => {
                keep(&mut self.kept[stream.0 as usize - 1], bytes, self.most_bytes)
            }
            Stream::OUTPUT => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Stream::ERROR => io::stderr().write_all(bytes),
            _ => self.file(stream)?.write_all(bytes),
        }
    }

    fn close(&mut self, stream: Stream) {
        self.files.remove(&stream);
    }

    fn is_watched(&self) -> bool {
        self.access.output && io::stdout().is_terminal()
    }
}

/// Output that is kept counts as memory.
pub(super) fn keep(kept: &mut Vec<u8>, bytes: &[u8], most: usize) -> io::Result<()> {
    if kept.len() + bytes.len() > most {
        return Err(ErrorKind::OutOfMemory.into());
    }
    kept.extend_from_slice(bytes);
    Ok(())
}

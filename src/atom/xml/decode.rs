//! An XML document's bytes as a stream of UTF-8 (XML 1.0 §4.3.3 and Appendix F).

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::limits;

const CHUNK: usize = 32 * 1024;

/// Decodes strictly, and stops at the size limit.
pub(super) struct Utf8Stream<R> {
    source: R,
    decoder: Option<Decoder>,
    decoded: Vec<u8>,
    served: usize,
    total: usize,
    /// What ends the stream once the text before it has been served.
    fault: Option<io::Error>,
    ended: bool,
    /// Whether it starts like an HTML page, which explains any syntax error best.
    pub is_html: bool,
}

impl<R: Read> Utf8Stream<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            decoder: None,
            decoded: Vec::new(),
            served: 0,
            total: 0,
            fault: None,
            ended: false,
            is_html: false,
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        let mut bytes = Vec::with_capacity(CHUNK);
        self.source.by_ref().take(CHUNK as u64).read_to_end(&mut bytes)?;
        self.ended = bytes.len() < CHUNK;
        self.total += bytes.len();
        if self.total > limits::DOCUMENT_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        if self.decoder.is_none() {
            let start =
                String::from_utf8_lossy(&bytes[..bytes.len().min(256)]).to_ascii_lowercase();
            let start = start.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            self.is_html = start.starts_with("<!doctype html") || start.starts_with("<html");
        }
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            None => self.decoder.insert(detect(&bytes)?.new_decoder_with_bom_removal()),
        };
        self.decoded.resize(CHUNK * 3 + 16, 0);
        let (result, _, written) =
            decoder.decode_to_utf8_without_replacement(&bytes, &mut self.decoded, self.ended);
        self.decoded.truncate(written);
        self.served = 0;
        if let DecoderResult::Malformed(..) = result {
            self.fault =
                Some(invalid(format!("these bytes are not {}", decoder.encoding().name())));
            self.ended = true;
        }
        Ok(())
    }
}

impl<R: Read> Read for Utf8Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.served == self.decoded.len() {
            if self.ended {
                return self.fault.take().map_or(Ok(0), Err);
            }
            self.refill()?;
        }
        let count = (&self.decoded[self.served..]).read(buffer)?;
        self.served += count;
        Ok(count)
    }
}

fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

fn detect(start: &[u8]) -> io::Result<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return Ok(encoding);
    }
    match (start, declared(start)) {
        ([b'<', 0, ..], _) => Ok(UTF_16LE),
        ([0, b'<', ..], _) => Ok(UTF_16BE),
        (_, None) => Ok(UTF_8),
        (_, Some(label)) => match Encoding::for_label_no_replacement(label.as_bytes()) {
            Some(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => {
                Err(invalid(format!("it declares the encoding {label} but is not written in it")))
            }
            Some(encoding) => Ok(encoding),
            None => Err(invalid(format!("the declared encoding {label} is unknown"))),
        },
    }
}

fn declared(start: &[u8]) -> Option<&str> {
    let rest = start.strip_prefix(b"<?xml")?;
    let declaration = std::str::from_utf8(&rest[..memchr::memchr(b'>', rest)?]).ok()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

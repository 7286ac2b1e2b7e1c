//! The least that any program would have to do, each run as a process of its own.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use pulldown_cmark::{Options, Parser, html};
use rayon::prelude::*;
use walkdir::WalkDir;

fn posts(site: &Path) -> Vec<PathBuf> {
    WalkDir::new(site.join("content"))
        .into_iter()
        .flatten()
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| entry.into_path())
        .collect()
}

/// Walks and reads every file.
pub fn read(site: &Path) -> io::Result<()> {
    posts(site)
        .par_iter()
        .try_for_each(|post| fs::read_to_string(post).map(|text| drop(std::hint::black_box(text))))
}

/// That, and bare pulldown-cmark HTML into one file.
pub fn render(site: &Path) -> io::Result<()> {
    let render = |post: &PathBuf| {
        let text = fs::read_to_string(post)?;
        let mut page = String::with_capacity(text.len() * 3 / 2);
        html::push_html(
            &mut page,
            Parser::new_ext(&text, Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES),
        );
        Ok(page)
    };
    let pages: Vec<_> = posts(site).par_iter().map(render).collect::<io::Result<_>>()?;
    let mut out = BufWriter::with_capacity(1 << 17, File::create(site.join("out/floor.html"))?);
    pages.iter().try_for_each(|page| out.write_all(page.as_bytes()))?;
    out.flush()
}

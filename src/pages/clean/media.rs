//! Images, embeds and formulas, without the scripts that a page needs to show them.

use scraper::ElementRef;

use super::Cleaner;
use crate::markup::html::dom::ElementQueries;
use crate::markup::html::real_image_address;
use crate::pages::chrome::is_tex_script;

/// A drawing that is narrower than this, and has no text, is an icon.
const ICON_WIDTH: f64 = 100.0;

impl<'a> Cleaner<'_, 'a> {
    /// Whether the element was an image or an embed, and has been dealt with.
    pub(super) fn media(&mut self, element: ElementRef<'a>) -> bool {
        match element.name() {
            "img" => self.image(element),
            "source" if element.parent_of().is_some_and(|parent| parent.name() == "picture") => {
                self.picture_source(element)
            }
            "svg" if self.is_icon(element) => {}
            "noscript" => self.fallback(element),
            "iframe" => {
                let address = element.get("data-src").or(element.get("src"));
                self.embed(
                    address.filter(|address| *address != "about:blank"),
                    element.get("title"),
                );
            }
            name if name.contains('-') => return self.custom_embed(element),
            _ => return false,
        }
        true
    }

    fn image(&mut self, image: ElementRef<'a>) {
        let picture = image.parent_of().filter(|parent| parent.name() == "picture");
        let in_picture =
            || picture?.child_elements().filter_map(srcset).last().and_then(first_address);
        let own = real_image_address(|name| image.get(name));
        let is_placeholder = own.is_none_or(|address| address.starts_with("data:"));
        let better = if is_placeholder {
            srcset(image).and_then(first_address).or_else(in_picture)
        } else {
            None
        };
        let Some(address) = better.or(own) else { return };
        // An image that the author wrote out is in the source too.
        let start = &address[..address.floor_char_boundary(80)];
        if address.starts_with("data:")
            && !self.reading.post.raw.contains(start)
            && is_stand_in(image, address)
        {
            return;
        }
        self.last_image = Some(address);
        self.html.push_str("<img");
        self.attribute("src", address);
        if let Some(srcset) = srcset(image) {
            self.attribute("srcset", srcset);
        }
        self.copy_attributes(image, &["sizes", "alt", "title", "width", "height"]);
        self.html.push('>');
    }

    fn picture_source(&mut self, source: ElementRef<'a>) {
        let Some(srcset) = srcset(source) else { return };
        self.html.push_str("<source");
        self.attribute("srcset", srcset);
        self.copy_attributes(source, &["sizes", "type", "media"]);
        self.html.push('>');
    }

    fn copy_attributes(&mut self, element: ElementRef<'_>, names: &[&str]) {
        for name in names {
            if let Some(value) = element.get(name) {
                self.attribute(name, value);
            }
        }
    }

    /// Of `noscript`, only an image or a frame is wanted that has not just been shown.
    fn fallback(&mut self, noscript: ElementRef<'a>) {
        let Some(shown) = noscript.find_named(&["img", "iframe", "pre"]) else { return };
        if shown.get("src").is_none_or(|address| self.last_image != Some(address)) {
            self.element(shown);
        }
    }

    fn is_icon(&self, svg: ElementRef<'_>) -> bool {
        let width = svg
            .get("width")
            .and_then(|width| width.trim_end_matches(['p', 'x', 't']).parse::<f64>().ok());
        let is_drawing = svg.find_named(&["text", "foreignObject"]).is_some()
            || width.is_some_and(|width| width >= ICON_WIDTH);
        let is_authors = self.reading.post.raw.contains("<svg") && !svg.has_class_word(&["icon"]);
        !is_drawing && !is_authors
    }

    /// The allow-list makes a link of a frame.
    fn embed(&mut self, address: Option<&str>, title: Option<&str>) {
        let Some(address) = address.filter(|address| !address.is_empty()) else { return };
        self.html.push_str("<iframe");
        self.attribute("src", address);
        self.attribute("title", title.unwrap_or_default());
        self.html.push_str("></iframe>");
    }

    /// An element such as `lite-youtube`, which a script turns into a player.
    fn custom_embed(&mut self, element: ElementRef<'a>) -> bool {
        let title = ["title", "videotitle", "data-title", "playlabel"]
            .iter()
            .find_map(|name| element.get(name));
        let video = element.get("videoid").or(element.get("data-id"));
        let address = match video {
            Some(id) if element.name().contains("youtube") => {
                format!("https://www.youtube.com/watch?v={id}")
            }
            Some(id) if element.name().contains("vimeo") => format!("https://vimeo.com/{id}"),
            _ if !element.all_text().trim().is_empty()
                || element.find_named(&["img"]).is_some() =>
            {
                return false;
            }
            _ => match element.get("src").or(element.get("url")) {
                Some(address) => address.to_owned(),
                None => return false,
            },
        };
        let service = if element.name().contains("youtube") { Some("YouTube") } else { None };
        self.embed(Some(&address), title.or(service));
        true
    }

    /// Whether the element was a formula, or a copy of one, and has been dealt with.
    pub(super) fn math(&mut self, element: ElementRef<'a>) -> bool {
        let kind = element.get("type").unwrap_or_default();
        if is_tex_script(element) {
            let dollars = if kind.contains("display") { "$$" } else { "$" };
            let tex = element.all_text();
            let tex = tex.trim().trim_start_matches("% <![CDATA[").trim_end_matches("%]]>").trim();
            self.tex(&format!("{dollars}{tex}{dollars}"));
        } else if is_typeset(element) {
            self.typeset_formula(element);
        } else {
            return element.has_class_among(&["MathJax_Preview"]) || is_drawn_from_script(element);
        }
        true
    }

    /// KaTeX and MathJax draw a formula, and most often add it as MathML for screen readers.
    fn typeset_formula(&mut self, formula: ElementRef<'a>) {
        if let Some(math) = formula.find_named(&["math"]) {
            return self.copy(math, "math");
        }
        let own = formula.descendent_elements().find_map(|element| element.get("data-latex"));
        let in_source = self.formulas.get_or_init(|| {
            let drawn: Vec<_> = self
                .reading
                .page
                .elements()
                .filter(|other| is_typeset(*other))
                .map(|other| other.id())
                .collect();
            let written = self.reading.post.formulas();
            let pairs = if drawn.len() == written.len() { written } else { Vec::new() };
            drawn.into_iter().zip(pairs).collect()
        });
        let tex =
            own.map(|tex| format!("${tex}$")).or_else(|| in_source.get(&formula.id()).cloned());
        match (tex, formula.find_named(&["svg"])) {
            (Some(tex), _) => self.tex(&tex),
            (None, Some(svg)) if formula.name() == "mjx-container" => self.copy(svg, "svg"),
            (None, _) => self.tex(&formula.all_text()),
        }
    }

    fn tex(&mut self, tex: &str) {
        self.html.push_str("<code>");
        self.text(tex);
        self.html.push_str("</code>");
    }
}

/// MathJax 2 puts its drawing right before the script that has the TeX.
fn is_drawn_from_script(element: ElementRef<'_>) -> bool {
    element.classes().any(|class| class.starts_with("MathJax") || class.starts_with("MJX"))
        && element.next_siblings().find_map(ElementRef::wrap).is_some_and(is_tex_script)
}

fn is_typeset(element: ElementRef<'_>) -> bool {
    element.name() == "mjx-container" || element.has_class_among(&["katex"])
}

fn srcset(element: ElementRef<'_>) -> Option<&str> {
    let names = ["data-srcset", "data-lazy-srcset", "srcset"];
    let mut values = names.iter().filter_map(|name| element.get(name));
    values.find(|srcset| !srcset.is_empty() && !srcset.starts_with("data:"))
}

fn first_address(srcset: &str) -> Option<&str> {
    Some(srcset.split_whitespace().next()?.trim_end_matches(','))
}

/// Whether an inline image only keeps the place of one that is loaded later.
fn is_stand_in(image: ElementRef<'_>, address: &str) -> bool {
    const SMALLEST_PICTURE: usize = 2000;
    let mut siblings = image.next_siblings().filter_map(ElementRef::wrap);
    address.len() < SMALLEST_PICTURE
        || siblings.next().is_some_and(|next| next.find_named(&["img"]).is_some())
}

//! New ids. What these functions return is frozen: the same post must always get the same id.

use uuid::Uuid;

use crate::atom::{Id, Iri, is_tag_authority};
use crate::diagnostic::{Diagnostic, quoted};
use crate::site::Post;
use crate::site::settings::{IdScheme, Settings};

pub(super) struct Mint {
    scheme: IdScheme,
    authority: String,
}

impl Mint {
    pub fn new(settings: &Settings) -> Result<Self, Diagnostic> {
        let host = settings.base_url.host().unwrap_or_default().trim_end_matches('.');
        let authority = settings.id_authority.clone().unwrap_or_else(|| host.to_owned());
        if settings.id_scheme == IdScheme::Tag && !is_tag_authority(&authority) {
            let fault = Diagnostic::error(
                "bad-value",
                format!("the host {} cannot stand in a `tag:` id", quoted(host)),
            );
            return Err(fault
                .in_file(&settings.layers.file)
                .with_section("RFC 4151 §2.1")
                .with_help("set `id_authority` to a domain name of yours"));
        }
        Ok(Self { scheme: settings.id_scheme, authority })
    }

    pub fn post(&self, post: &Post) -> Result<Id, Diagnostic> {
        let link = post.id_facts.link.as_ref().unwrap_or(&post.link);
        let link = link.as_str().parse::<Id>()?.normalized();
        if self.scheme == IdScheme::Url {
            return Ok(link);
        }
        let link: Iri = link.as_str().parse()?;
        let tag = format!(
            "tag:{},{}:{}",
            self.authority,
            post.id_facts.date.date_naive(),
            link.after_origin()
        );
        if self.scheme == IdScheme::Uuid { from_name(&tag) } else { tag.parse() }
    }

    /// A `tag:` id needs a date, and a feed has none that is not some post's. So it gets the UUID
    /// of its address without the scheme, to which a further feed adds what it selects.
    pub fn feed(&self, address: &Iri, selection: Option<&str>) -> Result<Id, Diagnostic> {
        let normalized = address.as_str().parse::<Id>()?.normalized();
        let address: Iri = normalized.as_str().parse()?;
        if selection.is_none() && self.scheme == IdScheme::Url {
            return address.as_str().parse();
        }
        let fragment = selection.map(|name| format!("#{name}")).unwrap_or_default();
        from_name(&format!("{}{}{fragment}", self.authority, address.after_origin()))
    }
}

/// The version 5 UUID of a name, in the URL namespace.
pub(crate) fn from_name(name: &str) -> Result<Id, Diagnostic> {
    Uuid::new_v5(&Uuid::NAMESPACE_URL, name.as_bytes()).urn().to_string().parse()
}

/// The nth choice for a post whose first belongs to another.
pub(super) fn successor(first: &Id, nth: usize) -> Result<Id, Diagnostic> {
    let separator = if first.as_str().contains('#') { '-' } else { '#' };
    let next = format!("{first}{separator}{nth}");
    if first.as_str().starts_with("urn:uuid:") { from_name(&next) } else { next.parse() }
}

//! How a flat list of tokens nests: blocks, their bodies and their branches.

use super::lexer::LiquidToken;
use crate::markup::pairs::{Mark, partners};

pub(super) struct PairedToken<'a> {
    token: LiquidToken<'a>,
    /// How many tokens further its end tag is.
    distance_to_end: Option<usize>,
}

/// A token, with all that it encloses.
pub(super) struct Statement<'a> {
    pub token: LiquidToken<'a>,
    /// None if it has no end tag.
    pub body: Option<&'a [PairedToken<'a>]>,
    /// The tokens after it, and after its end tag.
    following: &'a [PairedToken<'a>],
}

/// A part of a block, with the tag that starts it.
pub(super) struct Branch<'a> {
    pub name: &'a str,
    pub arguments: &'a str,
    pub body: &'a [PairedToken<'a>],
}

/// Pairs each `{% name %}` with its `{% endname %}`.
pub(super) fn paired(tokens: Vec<LiquidToken<'_>>) -> Vec<PairedToken<'_>> {
    let partners = partners(tokens.iter().map(mark));
    let mut paired = Vec::with_capacity(tokens.len());
    for (index, (token, partner)) in tokens.into_iter().zip(partners).enumerate() {
        let distance_to_end = partner.and_then(|partner| partner.checked_sub(index));
        paired.push(PairedToken { token, distance_to_end });
    }
    paired
}

fn mark<'a>(token: &LiquidToken<'a>) -> Mark<'a> {
    let LiquidToken::Tag { name, .. } = token else { return Mark::Other };
    match name.strip_prefix("end") {
        Some(closed) => Mark::Close(closed.trim_start_matches('_')),
        None => Mark::Open(name),
    }
}

/// The statements at the outermost level of these tokens.
pub(super) fn statements<'a>(
    mut rest: &'a [PairedToken<'a>],
) -> impl Iterator<Item = Statement<'a>> {
    std::iter::from_fn(move || {
        let first = rest.first()?;
        // An end tag outside the enclosing block does not count.
        let end = first.distance_to_end.filter(|&end| end < rest.len());
        let body = end.map(|end| &rest[1..end]);
        rest = &rest[end.unwrap_or(0) + 1..];
        Some(Statement { token: first.token, body, following: rest })
    })
}

/// Splits a block at each `else`, `elsif` and `when`. The first branch has the block's own tag.
pub(super) fn branches(block: Branch<'_>) -> Vec<Branch<'_>> {
    let mut branches = Vec::new();
    let mut current = block;
    for Statement { token, following, .. } in statements(current.body) {
        if let LiquidToken::Tag { name, arguments, .. } = token
            && matches!(name, "else" | "elsif" | "elif" | "when")
        {
            let tag_index = current.body.len() - following.len() - 1;
            current.body = &current.body[..tag_index];
            branches.push(current);
            current = Branch { name, arguments, body: following };
        }
    }
    branches.push(current);
    branches
}

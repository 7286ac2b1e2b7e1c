//! Why a file is in no feed.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reason {
    Draft,
    /// By this key of a theme's, such as `isDraft`.
    GuessedDraft(String),
    /// Its `draft` is neither true nor false.
    UnclearDraft,
    Future,
    Expired,
    OptedOut,
    /// By this key of a theme's.
    Hidden(String),
    Undated,
    Excluded,
    NotAPost(String),
    /// It is a page without a source, and for this reason no post.
    OtherPage(&'static str),
    /// It is a page without a source that states no date.
    UndatedPage,
    /// It is such a page, whose date could have the day or the month first.
    AmbiguousPage,
    /// It is such a page, and cannot be read for this cause.
    UnreadablePage(String),
    NotMarkdown,
    Broken,
    NoPage,
    OtherLanguage,
    OtherPaths,
    OtherTags,
    BeyondLimit,
}

impl Reason {
    /// Whether a file that is skipped for this reason may be a stub that a moved post has left.
    pub fn may_be_left_by_a_move(&self) -> bool {
        matches!(self, Self::Undated | Self::OptedOut | Self::UndatedPage | Self::OtherPage(_))
    }

    /// The stable name.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Draft | Self::GuessedDraft(_) | Self::UnclearDraft => "draft",
            Self::Future => "future",
            Self::Expired => "expired",
            Self::OptedOut | Self::Hidden(_) => "opted-out",
            Self::Undated | Self::UndatedPage | Self::AmbiguousPage => "undated",
            Self::Excluded => "excluded",
            Self::NotAPost(_) | Self::OtherPage(_) => "not-a-post",
            Self::NotMarkdown => "not-markdown",
            Self::Broken | Self::UnreadablePage(_) => "broken",
            Self::NoPage => "no-page",
            Self::OtherLanguage => "other-language",
            Self::OtherPaths => "other-paths",
            Self::OtherTags => "other-tags",
            Self::BeyondLimit => "beyond-limit",
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Draft => "it is a draft",
            Self::UnclearDraft => "its `draft` is neither true nor false",
            Self::Future => "its date is in the future",
            Self::Expired => "its expiry date has passed",
            Self::OptedOut => "its front matter keeps it out of feeds",
            Self::Hidden(key) | Self::GuessedDraft(key) => {
                return write!(f, "`{key}` hides it, unless it has `feed: true`");
            }
            Self::Undated => "it has no date in its front matter or its name",
            Self::Excluded => "`exclude` names it",
            Self::NotAPost(why) | Self::UnreadablePage(why) => why,
            Self::OtherPage(why) => why,
            Self::UndatedPage => "this page states no date of publication that can be read",
            Self::AmbiguousPage => "this page's date could have the day or the month first",
            Self::NotMarkdown => "it is not Markdown",
            Self::Broken => "it has an error",
            Self::NoPage => "the built site has no page for it",
            Self::OtherLanguage => "it is not in the main feed's language",
            Self::OtherPaths => "`with_paths` or `without_paths` leaves it out",
            Self::OtherTags => "`with_tags` or `without_tags` leaves it out",
            Self::BeyondLimit => "newer posts fill the feed's `limit`",
        })
    }
}

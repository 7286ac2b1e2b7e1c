use super::serves;
use crate::site::*;

const CONFIG: &str = "const config = {
    title: 'T',
    url: 'https://example.org',
    baseUrl: '/d/',
    presets: [['classic', { blog: { routeBasePath: 'news' } }]]
};";

fn site() -> Site {
    Site::of(&[("docusaurus.config.ts", CONFIG)])
}

#[test]
fn link_has_the_route_and_the_date() {
    let site = site();
    site.write("blog/2024-01-09-a/index.md", "# A");
    serves(&site, &["/d/news/2024/01/09/a"]);
}

#[test]
fn own_slug_is_below_the_route() {
    let site = site();
    site.write("blog/b.mdx", "---\ndate: 2024-01-08\nslug: /own\n---");
    serves(&site, &["/d/news/own"]);
}

#[test]
fn authors_are_looked_up_or_given_in_place() {
    let site = site();
    site.write("blog/authors.yml", "ada: {name: Ada L}");
    site.write("blog/2024-01-09-a/index.md", "---\nauthors: [ada, {name: Bo}]\n---");
    let feed = serves(&site, &["/d/news/2024/01/09/a"]);
    assert_eq!(names(&feed.entries[0].metadata.authors), ["Ada L", "Bo"]);
}

#[test]
fn static_image_is_below_the_base_url() {
    let site = site();
    site.write("blog/2024-01-09-a/index.md", "# A\n![](/img/p.png)");
    let feed = serves(&site, &["/d/news/2024/01/09/a"]);
    assert!(content(&feed.entries[0]).contains("https://example.org/d/img/p.png"));
}

#[test]
fn unlisted_post_is_left_out() {
    let site = site();
    site.write("blog/2024-01-07-c.md", "---\nunlisted: true\n---");
    serves(&site, &[]);
}

#[test]
fn computed_config_says_what_to_give_by_hand() {
    let config = "export default { title: 'T', url: process.env.URL };";
    let site = Site::of(&[("docusaurus.config.js", config)]);
    site.run("build")
        .fails()
        .says("docusaurus.config.js does not state it plainly")
        .says("--base-url");
}

#[test]
fn second_blog_does_not_replace_the_first() {
    let site = site();
    let plugin = "plugins: [['@docusaurus/plugin-content-blog', { id: 'n', path: 'n' }]], presets";
    site.edit("docusaurus.config.ts", "presets", plugin);
    site.write("blog/2024-01-09-a.md", "# A");
    site.write("n/2024-01-10-b.md", "# B");
    serves(&site, &["/d/news/2024/01/09/a"]);
}

#[test]
fn excluded_post_is_left_out() {
    let site = site();
    site.edit("docusaurus.config.ts", "routeBasePath", "exclude: ['old/**'], routeBasePath");
    site.write("blog/old/2024-01-09-a.md", "# A");
    serves(&site, &[]);
}

#[test]
fn computed_route_is_a_guess() {
    let site = site();
    site.edit("docusaurus.config.ts", "'news'", "route()");
    site.write("blog/2024-01-09-a.md", "# A");
    site.run("build --strict").fails().says("`routeBasePath`");
}

#[test]
fn last_date_of_the_path_goes_into_the_link() {
    let site = site();
    site.write("blog/2023-05-01-trip/2024-1-9-a.md", "---\ndate: 2024-01-09\n---\n# A");
    serves(&site, &["/d/news/2024/1/9/2023-05-01-trip/a"]);
}

#[test]
fn index_right_after_the_date_stays_in_the_link() {
    let site = site();
    site.write("blog/2024-01-09/index.md", "---\ndate: 2024-01-09\n---\n# A");
    serves(&site, &["/d/news/2024/01/09/index"]);
}

#[test]
fn commonmark_format_has_indented_code() {
    let site = site();
    site.edit("docusaurus.config.ts", "presets", "markdown: { format: 'detect' }, presets");
    site.write("blog/2024-01-09-a.md", "# A\n\nText.\n\n    code");
    assert!(content(&site.build().entries[0]).contains("<pre>"));
}

#[test]
fn version_2_has_both_imports_and_indented_code() {
    let site = site();
    site.write("package.json", r#"{"dependencies": {"@docusaurus/core": "^2.4.1"}}"#);
    site.write("blog/2024-01-09-a.md", "# A\n\nimport X from './x';\n\nText.\n\n    code");
    let body = content(&site.build().entries[0]);
    assert!(body.contains("<pre><code>code") && !body.contains("import"), "{body}");
}

#[test]
fn tag_has_the_label_that_the_site_gives_it() {
    let config = "export default {title: 'T', url: 'https://example.org', baseUrl: '/'};";
    let tags = "lw:\n  label: Low water\nbare:\n";
    let site = Site::of(&[("docusaurus.config.js", config), ("blog/tags.yml", tags)]);
    site.post("blog/2024-03-05-a.md", "title: A\ntags: [lw, bare]", "Text.");
    site.build();
    assert!(site.read("feed.atom").contains(r#"<category term="lw" label="Low water"/>"#));
    site.run("build --format rss -o -").succeeds().prints(">Low water<").prints(">bare<");
}

use super::serves;
use crate::site::*;

const CONFIG: &str = "export default defineConfig({ site: 'https://example.org', base: '/b' });";

fn site() -> Site {
    Site::of(&[
        ("astro.config.mjs", CONFIG),
        ("src/consts.ts", "export const SITE_TITLE = 'T';"),
        ("src/pages/writing/[...slug].astro", "const posts = await getCollection('blog');"),
    ])
}

#[test]
fn collection_is_served_by_the_page_that_reads_it() {
    let site = site();
    site.write("src/content/blog/My Post!/index.mdx", "---\npubDate: 'Jan 09 2024'\n---");
    serves(&site, &["/b/writing/my-post/"]);
}

#[test]
fn markdown_page_is_served_at_its_path() {
    let site = site();
    site.write("src/content/blog/My Post!/index.mdx", "---\npubDate: 'Jan 09 2024'\n---");
    site.write("src/pages/notes/b.md", "---\npubDate: 2024-01-08\n---");
    serves(&site, &["/b/writing/my-post/", "/b/notes/b/"]);
}

#[test]
fn collection_that_no_page_reads_is_left_out() {
    let site = site();
    site.write("src/content/blog/My Post!/index.mdx", "---\npubDate: 'Jan 09 2024'\n---");
    site.write("src/content/projects/c.md", "---\npubDate: 2024-01-07\n---");
    serves(&site, &["/b/writing/my-post/"]);
}

#[test]
fn loaders_pattern_selects_the_entries() {
    let site = site();
    let config = "const DIR = 'notes';
        const blog = defineCollection({
            loader: glob({ base: `./${DIR}`, pattern: ['**/[^_]*.{md,mdx}', '!old/**'] }) });";
    site.write("src/content.config.ts", config);
    for name in ["a", "_b", "old/c"] {
        site.write(&format!("notes/{name}.md"), "---\npubDate: 2024-01-08\n---");
    }
    serves(&site, &["/b/writing/a/"]);
}

#[test]
fn imported_site_has_the_base_once() {
    let site = site();
    site.write("src/where.ts", "export const AT: Place = { url: 'https://example.org/b' };");
    let config = "import { AT } from './src/where'; export default { site: AT.url, base: '/b' };";
    site.write("astro.config.mjs", config);
    site.write("src/content/blog/a.md", "---\npubDate: 2024-01-08\n---");
    serves(&site, &["/b/writing/a/"]);
}

#[test]
fn route_that_computes_its_slug_is_a_guess() {
    let content = "const blog = defineCollection({ loader: glob({ pattern: '**/*.md' }) });";
    let route = "await getCollection('blog'); return { params: { slug: pathOf(post) } };";
    let site = Site::of(&[
        ("astro.config.mjs", "export default { site: 'https://example.org' };"),
        ("atomgen.toml", "title = 'T'\nauthor = 'Ada'"),
        ("src/content.config.ts", content),
        ("src/pages/posts/[...slug].astro", route),
    ]);
    site.post("src/content/blog/a.md", "title: A\ndate: 2024-03-05", "Text.");
    site.run("build --strict").succeeds().says("works out each address");
    site.post("src/content/blog/_2024/b.md", "title: B\ndate: 2024-03-06", "Text.");
    site.run("build").succeeds().says("warning[guess]");
}

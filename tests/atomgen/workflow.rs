//! `init --github`

use crate::site::Site;

const FILE: &str = ".github/workflows/pages.yml";
const BUILD: &str = r#"{"scripts": {"build": "astro build && pagefind --site dist"}}"#;

fn workflow(files: &[(&str, &str)]) -> String {
    let site = Site::of(files);
    site.run("init --github").succeeds();
    site.read(FILE)
}

#[track_caller]
fn assert_has(files: &[(&str, &str)], parts: &[&str]) {
    let text = workflow(files);
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[test]
fn remote_default_branch_beats_the_current_one() {
    let head = (".git/HEAD", "ref: refs/heads/topic\n");
    let remote = (".git/refs/remotes/origin/HEAD", "ref: refs/remotes/origin/trunk\n");
    assert_has(&[head], &["branches: [\"topic\"]"]);
    assert_has(&[head, remote], &["branches: [\"trunk\"]"]);
}

#[test]
fn generator_and_feed_get_the_address_of_pages() {
    let parts = ["--baseURL \"$PAGES_URL/\"", "base-url: ${{ steps.pages.outputs.base_url }}/"];
    assert_has(&[("hugo.toml", "baseURL = 'https://example.org'")], &parts);
}

#[test]
fn feed_comes_from_the_pages_and_keeps_published_ids() {
    assert_has(&[("hugo.toml", "")], &["built: \"public\"", "previous: auto"]);
}

#[test]
fn jekyll_without_a_gemfile_gets_the_gems_of_github_pages() {
    assert_has(&[("_config.yml", "")], &["gem \"github-pages\""]);
    assert!(!workflow(&[("_config.yml", ""), ("Gemfile", "")]).contains("gem \""));
}

#[test]
fn requirements_are_installed() {
    assert_has(&[("mkdocs.yml", ""), ("requirements.txt", "")], &["-r requirements.txt"]);
}

#[test]
fn lock_file_chooses_the_package_manager() {
    for (lock, manager) in [("pnpm-lock.yaml", "pnpm"), ("yarn.lock", "yarn"), ("bun.lock", "bun")]
    {
        let files = [("astro.config.mjs", ""), ("package.json", BUILD), (lock, "")];
        assert_has(&files, &[&format!("{manager} install --"), &format!("{manager} run build")]);
    }
}

#[test]
fn flags_go_to_the_generator_inside_the_build_script() {
    assert_has(&[("astro.config.mjs", ""), ("package.json", BUILD)], &["$& --site"]);
}

#[test]
fn site_without_a_preset_is_built_by_its_script() {
    let files = [("next.config.mjs", ""), ("package.json", BUILD)];
    assert_has(&files, &["npm run build", "built: \"out\"", "path: \"out\""]);
}

#[test]
fn hexo_runs_in_the_zone_of_the_site() {
    assert_has(&[("_config.yml", "public_dir: a\ntimezone: Asia/Tokyo")], &["TZ: Asia/Tokyo"]);
}

#[test]
fn owner_is_named_once() {
    assert_eq!(workflow(&[]).matches("OWNER").count(), 1);
}

#[test]
fn no_expression_stands_in_a_script() {
    for config in ["hugo.toml", "_config.yml", "mkdocs.yml", "astro.config.mjs", "book.toml"] {
        let mut script_depth = None;
        for line in workflow(&[(config, ""), ("package.json", BUILD)]).lines() {
            let depth = line.len() - line.trim_start().len();
            script_depth = script_depth.filter(|start| depth > *start);
            if line.trim_start().starts_with("run: ") {
                script_depth = Some(depth);
            }
            assert!(script_depth.is_none() || !line.contains("${{"), "{line}");
        }
    }
}

#[test]
fn existing_workflow_stops_init_before_it_writes() {
    let site = Site::of(&[(FILE, "mine")]);
    site.run("init --github").fails().says("already exists");
    assert!(!site.has("atomgen.toml"));
}

#[test]
fn init_does_not_vouch_for_guessed_links() {
    let site = Site::of(&[("book.toml", "")]);
    site.run("init").succeeds();
    assert!(!site.read("atomgen.toml").contains("preset ="));
}

#[test]
fn output_is_left_to_the_settings() {
    let hugo = ("hugo.toml", "baseURL = 'https://example.org'");
    for settings in ["format = 'rss'", "output = './public/posts/index.xml'"] {
        assert!(!workflow(&[hugo, ("atomgen.toml", settings)]).contains("output:"), "{settings}");
    }
    let site = Site::of(&[hugo]);
    site.run("init --github").succeeds();
    assert!(!site.read(FILE).contains("output:") && !site.read("atomgen.toml").contains("output"));
}

#[test]
fn output_that_the_generator_would_copy_too_late_keeps_its_address() {
    let files = [("hugo.toml", ""), ("atomgen.toml", "output = 'static/feeds/all.xml'")];
    assert_has(&files, &["\n          output: \"public/feeds/all.xml\"\n"]);
    assert_has(&[("atomgen.toml", "format = 'rss'")], &["output: \"_site/feed.rss\""]);
}

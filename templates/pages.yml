# Builds the site and its feeds, and publishes them to GitHub Pages.
# In the repository's settings, choose "GitHub Actions" as the source of Pages.
name: Pages

on:
  push:
    branches: [@@branch@@]
  workflow_dispatch:

permissions:
  contents: read
  pages: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    outputs:
      feeds: ${{ steps.feed.outputs.feeds }}
      hubs: ${{ steps.feed.outputs.hubs }}
    defaults:
      run:
        working-directory: @@site@@
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # for the dates from git
          submodules: recursive
      - id: pages
        uses: actions/configure-pages@v6
@@steps@@
      - id: feed
        # Put in the owner of the atomgen repository that you use.
        uses: OWNER/atomgen@main
        with:
          site: @@site@@@@output@@
          built: @@pages@@
          check-links: @@pages@@
          base-url: ${{ steps.pages.outputs.base_url }}/
          # Each post keeps the id that it has in the published feed.
          previous: auto
          # Set this to true once you build locally and commit atomgen.lock with each post.
          locked: false
      - uses: actions/upload-pages-artifact@v5
        with:
          path: @@built@@

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
      - name: Tell the WebSub hubs that the feeds have changed
        if: needs.build.outputs.hubs != ''
        env:
          FEEDS: ${{ needs.build.outputs.feeds }}
          HUBS: ${{ needs.build.outputs.hubs }}
        run: |
          read -ra feeds <<< "$FEEDS"
          read -ra hubs <<< "$HUBS"
          for hub in "${hubs[@]}"; do
            for feed in "${feeds[@]}"; do
              curl --fail --silent --show-error --globoff --proto =http,https \
                --max-time 30 --retry 2 --output /dev/null \
                --data hub.mode=publish --data-urlencode "hub.url=$feed" --url "$hub" ||
                echo "::warning::The site is published, but $hub was not told of $feed"
            done
          done

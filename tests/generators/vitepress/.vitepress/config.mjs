import footnotes from "markdown-it-footnote";

export default {
  title: "Quay notes",
  markdown: { math: true, config: (markdown) => markdown.use(footnotes) },
};

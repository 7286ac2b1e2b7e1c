docs_dir: .
markdown_extensions: [pymdownx.emoji]

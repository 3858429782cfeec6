site_name: chebball
site_dir: build/site
strict: true
use_directory_urls: false
theme: { name: readthedocs, highlightjs: false }
hooks: [docs/site_hook.py]
validation: { omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn }
markdown_extensions:
  - toc: { slugify: !!python/name:markdown.extensions.toc.slugify_unicode }
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [exact, certificates]
          options:
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            merge_init_into_class: true
            show_bases: false
            show_if_no_docstring: true
            show_root_heading: true
            show_source: false
nav:
  - README.md
  - docs/tutorial.md
  - docs/glossary.md
  - Using it:
      - docs/commands.md
      - docs/python.md
      - docs/files.md
      - docs/algebraic.md
      - docs/positioning.md
      - docs/logs.md
      - docs/certify.md
      - docs/oracle.md
      - docs/relaxations.md
      - docs/reference.md
      - docs/docstrings.md
  - Trusting it:
      - docs/checker.md
      - certificates/FORMAT.md
      - certificates/FORMAT-2.md
      - certificates/FORMAT-3.md
      - certificates/FORMAT-3-split.md
      - certificates/FORMAT-problem.md
      - certificates/FORMAT-paper.md
      - proofs/README.md
  - Background:
      - docs/method.md
      - docs/speed.md
      - docs/paper.md
      - docs/bibliography.md
      - docs/development.md
not_in_nav: |
  /proofs/*.md
  /certificates/*/*.md

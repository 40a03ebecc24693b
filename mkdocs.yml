site_name: flowshop
site_description: Schedule production lines, with a bound on how good any plan can be
# Links name the .html files, so the site can be read from any folder.
use_directory_urls: false
strict: true

validation:
  nav:
    omitted_files: warn
    not_found: warn
    absolute_links: warn
  links:
    not_found: warn
    anchors: warn
    absolute_links: warn
    unrecognized_links: warn

nav:
  - Home: index.md
  - Tutorial:
      - installing.md
      - getting-started.md
      - planning-a-plant.md
  - Guides:
      - rules.md
      - replanning.md
      - charts.md
      - notebooks.md
      - embedding.md
      - studies.md
  - Reference:
      - api.md
      - command-line.md
      - input-files.md
      - order-columns.md
      - plant-tables.md
      - plant-rule-tables.md
      - file-formats.md
      - benchmark-files.md
      - outputs.md
      - repository/CHANGELOG.md
  - Background:
      - methods.md
      - bounds.md
      - benchmarks.md
      - paper-study.md
      - architecture.md
      - repository/CONTRIBUTING.md

exclude_docs: /hooks/
hooks: [docs/hooks/repository.py, docs/hooks/checks.py]
watch: [python/flowshop, examples, CHANGELOG.md, CONTRIBUTING.md]

theme:
  name: material
  # The theme's own fonts come from another host.
  font: false
  icon:
    logo: material/chart-gantt
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default, primary: blue grey }
    - { media: "(prefers-color-scheme: dark)", scheme: slate, primary: blue grey }
extra_css: [manual.css]
extra:
  generator: false

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

plugins:
  # Splitting at dots and brackets lets `replan` find `fs.replan(...)`.
  - search:
      separator: '[\s\-,:=\[\]()"/]+|\.(?!\d)'
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            # The sources are read, not imported, so the site needs no compiled core.
            allow_inspection: false
            extensions: [dataclasses, docs/hooks/reference.py]
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            line_length: 88
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false

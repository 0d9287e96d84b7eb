site_name: gprl
site_description: The Glass-Box Physics Rule Learner for earthquakes, reproduced and scored
copyright: Research software, not an earthquake warning.

nav:
  - Home: index.md
  - cluster.md
  - Four jobs:
      - reproduction.md
      - evidence.md
      - your-own-data.md
      - alarm-test.md
  - Reference:
      - gallery.md
      - method.md
      - factors.md
      - catalogs.md
      - configuration.md
      - outputs.md
      - api.md
      - performance.md
      - glossary.md
      - contributing.md
  - A yardstick:
      - skill.md

theme:
  name: readthedocs
  highlightjs: false # so that the site fetches nothing from elsewhere

markdown_extensions: [tables, pymdownx.superfences, toc]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            separate_signature: true
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

extra_css: [site.css]

site_name: gprl
site_description: The Glass-Box Physics Rule Learner for earthquakes, reproduced and scored
copyright: Research software, not an earthquake warning.

nav:
  - Home: index.md
  - Results:
      - evidence.md
      - reproduction.md
      - gallery.md
      - skill.md
      - performance.md
  - Guides:
      - your-own-data.md
      - alarm-test.md
      - simulated.md
      - catalogs.md
      - factors.md
      - cluster.md
      - contributing.md
  - Reference:
      - method.md
      - configuration.md
      - outputs.md
      - api.md
      - glossary.md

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

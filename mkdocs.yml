site_name: nashcore
site_description: Redo the proof that eight voters always have a core committee, and elect certified committees.
site_dir: build/site
use_directory_urls: false  # so that the site also opens from the disk
strict: true
validation:
  nav: {omitted_files: warn, absolute_links: warn}
  links: {anchors: warn, absolute_links: warn, unrecognized_links: warn}
theme:
  name: material
  font: false  # the site loads nothing from elsewhere
  features: [content.code.copy, navigation.sections, navigation.footer]
extra_css: [site.css]
markdown_extensions:
  - pymdownx.superfences
  - toc: {permalink: true}
nav:
  - Start: index.md
  - Tutorials:
      - tutorials/proof.md
      - tutorials/poll.md
  - How-to guides:
      - how-to/ci.md
      - how-to/coq.md
      - how-to/explore.md
      - how-to/clusters.md
      - how-to/tables.md
      - how-to/committees.md
      - how-to/budgets.md
  - Reference:
      - reference/glossary.md
      - reference/commands.md
      - reference/output.md
      - reference/python.md
      - reference/election-files.md
      - reference/results.md
      - reference/format.md
      - reference/coq-lemmas.md
      - reference/performance.md
  - Explanation:
      - explanation/trust.md
      - explanation/proof.md
      - explanation/audit.md
      - explanation/coq.md
      - explanation/findings.md
      - explanation/elections.md

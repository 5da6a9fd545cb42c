"""The HTML companion: a static site that needs no kernel and no network.

`execute` runs a chapter, with `frames` inside its kernel. `pages`, `front`, `figures` and
`reference` write Markdown, which `sphinx_build` hands to Sphinx. `merging` puts the editions of a
chapter into one page. `lectures/` makes the slides. `assemble` puts the results into the reader's
folder. This file imports none of them, or each kernel would load Sphinx with `frames`.
"""

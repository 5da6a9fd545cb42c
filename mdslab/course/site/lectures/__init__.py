"""The lectures: each file in `slides/` becomes a reveal.js page. docs/site.md has their format.

`deck` reads a file, `slides` turns it into HTML with `text` and `questions`, and `pages` makes the
files of the site.
"""

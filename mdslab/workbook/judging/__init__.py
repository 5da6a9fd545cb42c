"""From an answer to a reply. docs/architecture.md lists the files in the order of their work."""

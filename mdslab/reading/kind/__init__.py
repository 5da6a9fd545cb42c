"""Stage 4: what a `Frame` holds. It is one matrix, unless a rule here or the caller says not."""

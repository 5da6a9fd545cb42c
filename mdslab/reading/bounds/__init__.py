"""Stage 3: a `Sheet` becomes a `Frame`. Start at `frame.find_frame`, then `header.with_header`."""

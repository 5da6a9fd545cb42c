"""Stage 2: lines of text, or a workbook, become a `Sheet`. Start at `separators.text_sheet`."""

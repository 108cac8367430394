"""From blocks of plain text to files: HTML and PDF, and single tables as LaTeX and CSV."""

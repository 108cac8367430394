"""`explain`, and the page that shows its steps."""

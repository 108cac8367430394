"""`exact` and `certified` on a list of edges."""

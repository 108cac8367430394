"""Tables of edges and labelled matrices, as text or in a workbook."""

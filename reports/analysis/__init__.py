"""From stored runs to the numbers that the report states."""

"""Arrays and arithmetic that several kinds of algorithm build on."""

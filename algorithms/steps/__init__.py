"""Records the steps of an algorithm, by watching the very code that `match` runs."""

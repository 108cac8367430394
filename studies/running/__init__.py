"""How a study is run: jobs, workers, limits and clusters."""

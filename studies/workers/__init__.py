"""The worker process in which all code under study runs, and its supervisor."""

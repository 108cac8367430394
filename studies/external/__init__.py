"""Users' code: Python functions and whole programs, and the files that they depend on."""

"""The algorithms that apply 2-augmentations, and so approach two thirds."""

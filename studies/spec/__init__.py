"""What a study is to run: its spec, its graphs and its algorithms."""

"""One module per paper: its specification, and published against ours."""

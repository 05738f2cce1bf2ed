"""One module per estimator."""

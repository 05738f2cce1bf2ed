"""Read files, download, transform and load named data sets."""

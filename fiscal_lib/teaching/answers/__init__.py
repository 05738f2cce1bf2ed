"""Expected values of the exercises, computed afresh at each self-check."""

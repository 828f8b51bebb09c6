"""Each controller holds the state of a workspace, calls the calculations and emits results."""

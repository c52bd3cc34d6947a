"""The views of the fitted history."""

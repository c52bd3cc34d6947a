"""The structure figure, as a view of the open family."""

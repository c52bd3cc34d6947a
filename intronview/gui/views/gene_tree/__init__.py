"""The open family's gene tree, beside its rows."""

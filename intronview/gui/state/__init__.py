"""What a window knows, without its widgets. `app.workspace` puts these parts together."""

"""What a window knows, without its widgets. `workspace` puts these parts together."""

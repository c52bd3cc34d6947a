"""What the window shows. A view paints the state, and calls commands to change it."""

"""Jobs, the theme, tables and other widgets: nothing about biology."""

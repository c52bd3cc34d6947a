"""Projects on disk: saved files, and the recovery copies of unsaved work."""

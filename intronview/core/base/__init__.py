"""Errors, progress, files and compiling: nothing about biology."""

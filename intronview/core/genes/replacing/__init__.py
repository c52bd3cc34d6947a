"""Giving a row another gene model, and giving it its first one back."""

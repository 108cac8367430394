"""Searches for the graphs on which an algorithm fails or does worst."""

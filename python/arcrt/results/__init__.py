"""Reads what a run has written."""

"""Starts the programs: from Python values to a command line, and from its log back."""

"""Reads and checks a tournament file and the scenarios that it names."""

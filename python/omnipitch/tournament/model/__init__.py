"""The data of a tournament: its definition, fixtures and games."""

"""`omnipitch-tournament`. Its interface is the command and its files: docs/guides/tournaments.md"""

"""`omnipitch-tournament`. Its interface is the command and its files: see docs/tournaments.md."""

"""The results database, the HTML report, and the standings as text."""

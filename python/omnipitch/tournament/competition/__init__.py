"""Schedules, brackets, rankings and ratings. All are pure functions of the results so far."""

"""Exact arithmetic. Each operation pays for its own work, so that the conditions need not count it."""

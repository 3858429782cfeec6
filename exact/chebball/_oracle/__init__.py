"""Judging answers that came from elsewhere, and making problems to judge them on."""

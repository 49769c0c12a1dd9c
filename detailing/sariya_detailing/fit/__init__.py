"""Moves bars, each within its own freedom, until none passes through another."""

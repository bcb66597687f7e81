"""Replaced code that a released name still needs. Nothing live imports it."""

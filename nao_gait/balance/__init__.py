"""Keeping upright when pushed (Liu 2015, chapter 7). Equation numbers are that thesis's."""

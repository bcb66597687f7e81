"""The stretched-knee gait of Liu 2015, chapter 3. Equation numbers are that thesis's."""

"""The tables, results and plots of survival analysis."""

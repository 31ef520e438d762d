"""What every layer shares: errors, limits, files and the expression tree."""

"""Tables of measurements: a fitted formula, the region that the rows cover, and any wrong rows."""

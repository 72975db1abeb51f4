"""The sheets for chlorine: a tankful at a time, a steady drip, and the test after either."""

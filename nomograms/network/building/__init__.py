"""Lists the tanks, valves and materials that a design needs, and predicts its taps' flows."""

"""General-purpose optimisers, and a way to break ties between costs alike on every processor."""

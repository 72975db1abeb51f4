"""General optimisers, and the rule for ties. This package knows nothing of charts."""

"""Takes drawn charts and pages; gives their measured errors and their faults."""

"""Takes units, amounts and ranges as typed; gives their values, and numbers as digits."""

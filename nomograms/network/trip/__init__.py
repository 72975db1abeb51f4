"""What happens in a pumped main when its pump trips (stops suddenly)."""

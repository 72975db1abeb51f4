"""The jobs that the browser can request. Each does a command's work, and sends back data."""

"""The jobs that the browser's pages order. Each does a command's work, and sends back data."""

"""The browser interface: a local web server, its pages, and the jobs that they request."""

"""Takes paths or bytes as people save them; gives text, TOML or rows. It writes safely too."""

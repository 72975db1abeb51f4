"""Takes a prepared chart; gives its page, and the pages that go beside it."""

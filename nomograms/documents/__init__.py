"""The documents that users get: chart pages, booklets, design reports, lessons and exports."""

"""Teaching material: a course, a lesson on how one chart was made, and exercise sheets."""

"""The drawings of a sheet for the wall: boxes that say what to do, true-size strips and a log."""

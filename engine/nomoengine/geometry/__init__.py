"""Takes scales in millimetres and the steps across them; gives what a reader finds there."""

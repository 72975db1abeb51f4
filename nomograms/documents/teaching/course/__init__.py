"""A short course on how nomograms work, with its answers and notes for the teacher."""

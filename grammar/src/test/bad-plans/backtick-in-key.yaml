# Found by fuzzing: this key was accepted, and had no text form.
inference:
  lev`~`el: 1

"""Draw figure descriptions with Matplotlib, in one style that also reads in black and white."""

"""Stage 2: the catalog cut into calendar months, and the frames made of them."""

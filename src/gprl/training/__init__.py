"""Stage 4: the genetic algorithm that searches for a rule."""

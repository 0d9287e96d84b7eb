"""Stage 5: the genetic algorithm that searches for a rule."""

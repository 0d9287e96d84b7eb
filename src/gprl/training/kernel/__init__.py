"""The rule and its cost again, compiled, in float32, for millions of organisms (candidate rules).

`gprl.rule` is the definition, and tests hold this to it. `scorer` is the way in. It arranges the
index once (`layout`, `stencils`, `extremes`). Then `objective` scores each organism, and predicts
as few cells as it can. An alarm is a cell whose predicted magnitude is above the threshold.

    GROUP of 32 blocks    bound the magnitude (`bounds`) ---- under the threshold --> SILENT
      |
    BLOCK of 64 cells     bound it again, more closely ------ under the threshold --> SILENT
      |
    DOUBTFUL block        wait until the score needs it
      |                   look at its ceiling --------------- under the threshold --> SILENT
      |
    CELLS                 predict each one (`blocks`) ------- none is above it -----> SILENT
      |
    ALARMED block

    The range in which the objective must lie narrows as doubtful blocks are settled:

    [-------------------------------]   none yet
             [------------]             those round each observed earthquake, out to its
                                        nearest alarm (`matching`)
                [-----]                 16 more, then 32, 64, ... until the search knows enough
                   |                    all: the objective is exact

The ceiling is a third, closer upper bound on a block's magnitudes. It is kept apart from the other
two on purpose. The searches use the objective's range when they draw parents, so a narrower range
would change the rule that a seed gives. The ceiling is consulted only when a block is about to be
predicted, so it saves work and changes no range.

It makes two approximations besides float32. If a block's bounds are within 2e-5 magnitude units of
each other, all its cells get one magnitude. A link is skipped where it adds under 1e-7 to the
energy. It does without fused multiply-add, which old processors lack, so all get the same bits.
"""

"""The rule and its cost again, compiled, in float32, for millions of organisms (candidate rules).

`gprl.rule` is the definition, and tests hold this to it. `scorer` is the way in. It arranges the
index once (`layout`, `stencils`, `extremes`). Then `objective` scores each organism, and predicts
as few cells as it can. An alarm is a cell whose predicted magnitude is above the threshold.

    GROUP of 32 blocks    bound the magnitude (`bounds`) ---- under the threshold --> SILENT
      |
    BLOCK of 64 cells     bound it again, more closely ------ under the threshold --> SILENT
      |
    DOUBTFUL block        wait until the score needs it
      |                   look at its tight ceiling --------- under the threshold --> SILENT
      |
    CELLS                 predict each one (`blocks`) ------- none is above it -----> SILENT
      |
    ALARMED block

    The bounds on the objective narrow as doubtful blocks are settled:

    [-------------------------------]   none yet
             [------------]             those round each observed earthquake, out to its
                                        nearest alarm (`matching`)
                [-----]                 16 more, then 32, 64, ... until the search knows enough
                   |                    all: the objective is exact

The searches' random draws depend on the bounds on the objective. To narrow the bounds that make a
block doubtful would therefore change the rule that a seed gives. The ceiling only saves work.
"""
